import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { BlogsModule } from '#libs/blogs';
import { SessionsModule } from '#libs/sessions';
import { DashboardCookies } from './cookies.js';
import { DashboardPages } from './dashboard-pages.js';
import { DashboardGuard } from './dashboard.guard.js';
import { DashboardForms } from './forms.js';
import { DashboardHomeController } from './home.controller.js';
import { SignOutController } from './sign-out.controller.js';

/** The shell. A module with pages under `/-/` imports it for `DashboardPages`. */
@Module({
  imports: [BlogsModule, SessionsModule],
  controllers: [DashboardHomeController, SignOutController],
  providers: [DashboardCookies, DashboardPages, DashboardForms, { provide: APP_GUARD, useClass: DashboardGuard }],
  exports: [DashboardCookies, DashboardPages, DashboardForms],
})
export class DashboardModule {}
