export const blogSettings = {};
