import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { NoticesModule } from '#libs/notices';
import { WorkModule } from '#libs/work';
import { Admission } from './intake/admission.js';
import { Intake } from './intake/intake.js';
import { Mails } from './mails.repository.js';

const providers = [Admission, Intake, Mails];

@Module({ imports: [BlogsModule, NoticesModule, WorkModule], providers, exports: providers })
export class MailsModule {}
