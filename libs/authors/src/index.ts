export * from './address-request.repository.js';
export * from './address.service.js';
export * from './authors.module.js';
export * from './contact-card.js';
export * from './posting-address.js';
export * from './profile.service.js';
export * from './sent-mail.repository.js';
