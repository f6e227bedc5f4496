import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { Work } from './work.repository.js';
import { Workers } from './workers.js';

@Module({ imports: [DiscoveryModule], providers: [Work, Workers], exports: [Work] })
export class WorkModule {}
