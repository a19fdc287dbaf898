// Without this, vitest replaces the imported style sheet with an empty string.
export default { test: { css: true } };
