export const photoSettings = {};
