import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { NoticesModule } from '#libs/notices';
import { WorkModule } from '#libs/work';
import { Admission } from './intake/admission.js';
import { Answers } from './intake/answers.js';
import { Intake } from './intake/intake.js';
import { Mails } from './mails.repository.js';

const providers = [Admission, Answers, Intake, Mails];

@Module({ imports: [BlogsModule, NoticesModule, WorkModule], providers, exports: providers })
export class MailsModule {}
