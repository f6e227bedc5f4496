import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { NoticesModule } from '#libs/notices';
import { WorkModule } from '#libs/work';
import { admissionProviders } from './intake/admission.js';
import { Intake } from './intake/intake.js';
import { Mails } from './mails.repository.js';

const providers = [...admissionProviders, Intake, Mails];

@Module({ imports: [BlogsModule, NoticesModule, WorkModule], providers, exports: providers })
export class MailsModule {}
