import { Module } from '@nestjs/common';
import { ReviewModule } from './review/review.module.js';

@Module({ imports: [ReviewModule] })
export class WebModule {}
