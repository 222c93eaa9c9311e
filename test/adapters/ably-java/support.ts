import { spawnSync } from 'node:child_process';

/** Leaves a suite out where Java is not installed, except in CI. */
export function needsJava(suite: Mocha.Context): void {
  const installed = ['javac', 'mvn'].every((tool) => spawnSync(tool, ['--version']).status === 0);
  if (!installed && !process.env.CI) {
    console.log('      Left out: the tests of the ably-java driver, which need a JDK and Maven.');
    suite.skip();
  }
  suite.timeout(600_000);
}
