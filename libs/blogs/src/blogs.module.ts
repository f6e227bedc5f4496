import { Module } from '@nestjs/common';
import { Blogs } from './blogs/index.js';
import { peopleProviders } from './people/index.js';
import { targetProviders } from './targets/index.js';

const providers = [Blogs, ...peopleProviders, ...targetProviders];

@Module({ providers, exports: providers })
export class BlogsModule {}
