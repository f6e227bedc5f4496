import { deliveringSuite } from '#test/delivering-suite';
import { needs } from '#test/needs';

needs('postgres', 'redis')('delivering to targets, in a process for each service', () => deliveringSuite('services'));
