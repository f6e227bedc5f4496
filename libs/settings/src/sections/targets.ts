export const targetSettings = {};
