import { Module } from '@nestjs/common';
import { PostsModule } from '#libs/posts';
import { Decoders } from './steps/decoders.js';
import { Rendering } from './steps/rendering.js';
import { PhotoStep, VideoStep } from './steps/steps.js';

@Module({ imports: [PostsModule], providers: [Decoders, Rendering, PhotoStep, VideoStep] })
export class ImageProcessorModule {}
