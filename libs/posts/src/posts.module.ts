import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { NoticesModule } from '#libs/notices';
import { WorkModule } from '#libs/work';
import { Deciding } from './deciding/deciding.js';
import { Drafting } from './drafting/drafting.js';
import { Photos } from './photos/index.js';
import { Posts } from './posts.repository.js';
import { publishingProviders } from './publishing/index.js';
import { readingProviders } from './reading/index.js';

const providers = [Posts, Photos, Drafting, Deciding, ...publishingProviders, ...readingProviders];

@Module({ imports: [BlogsModule, NoticesModule, WorkModule], providers, exports: providers })
export class PostsModule {}
