import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const timeoutMs = 5 * 60 * 1000;

// A git hook exports these, and they would point every command at the hook's own repository.
const repositoryVariables = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|PREFIX)$/;

export const withoutPassword = (text: string): string => text.replace(/(https?:\/\/)[^/@\s]*@/g, '$1');

/** Runs git, never through a shell, and gives its output. It rejects with git's own account of the problem. */
export async function git(cwd: string, args: string[], protocols = 'https:http:ssh:git:file'): Promise<string> {
  const inherited = Object.entries(process.env).filter(([name]) => !repositoryVariables.test(name));
  const env = { ...Object.fromEntries(inherited), GIT_ALLOW_PROTOCOL: protocols, GIT_TERMINAL_PROMPT: '0' };
  const settings = ['-c', 'core.symlinks=false', '-c', 'core.fsmonitor=false', '--no-optional-locks'];
  try {
    const { stdout } = await promisify(execFile)('git', [...settings, ...args], {
      cwd,
      env,
      timeout: timeoutMs,
      maxBuffer: 1 << 28,
    });
    return stdout.trim();
  } catch (error) {
    const { code, stderr = '' } = error as { code?: unknown; stderr?: string };
    const said = /^(?:fatal|error): (.*)/m.exec(stderr)?.[1] ?? (stderr.trim() || 'git did not finish');
    throw new Error(code === 'ENOENT' ? 'git is not installed' : said, { cause: error });
  }
}
