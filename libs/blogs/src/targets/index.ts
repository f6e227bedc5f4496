export const targetProviders = [];
