import { Module } from '@nestjs/common';
import { SessionsModule } from '#libs/sessions';
import { DashboardModule } from '../dashboard/dashboard.module.js';
import { SignInFormController } from './sign-in-form.controller.js';

@Module({ imports: [DashboardModule, SessionsModule], controllers: [SignInFormController] })
export class SignInModule {}
