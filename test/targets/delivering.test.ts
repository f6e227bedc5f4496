import { describe } from 'vitest';
import { deliveringSuite } from '#test/delivering-suite';

describe('delivering to targets, in one process', () => deliveringSuite('embedded'));
