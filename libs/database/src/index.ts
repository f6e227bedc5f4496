export * from './blob-column.js';
export * from './database.js';
export {
  ConflictError,
  DatabaseUnavailableError,
  describeDatabaseOutage,
  isDatabaseOutage,
  isUniqueViolation,
  UntrustedPostgresError,
} from './errors.js';
export * from './migrate.js';
export * from './open-database.js';
export * from './page.js';
export { prepared } from './prepared-statements.js';
export * from './row.js';
export * from './storable.js';
export * from './second-tap.js';
