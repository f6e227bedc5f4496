import { Module } from '@nestjs/common';
import { Blogs } from './blogs/index.js';
import { Moderators, Senders } from './people/index.js';
import { Targets } from './targets/index.js';

const providers = [Blogs, Senders, Moderators, Targets];

@Module({ providers, exports: providers })
export class BlogsModule {}
