export const readingProviders = [];
