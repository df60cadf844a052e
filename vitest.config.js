import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    globalSetup: 'test/global-setup.js',
    // These only catch hangs: a busy machine must not fail a test.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
