import { createPrivateKey, X509Certificate } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cacheFolder } from '../../../support/index.js';
import { randomId } from '../identifiers.js';
import { HOUR } from '../limits.js';
import { createAuthority, type Identity, issueCertificate } from './certificates.js';

export interface TlsCredentials extends Identity {
  /** The certificate that clients are to trust. */
  caFile: string;
  /** Removes a CA file that was made for this start alone. */
  discard(): void;
}

/** A new server certificate. Its authority is kept in the cache, so that clients can be told to trust it beforehand. */
export async function tlsCredentials(): Promise<TlsCredentials> {
  const { authority, ...rest } = await keptAuthority().catch(passingAuthority);
  const identity = await issueCertificate(authority, [
    { type: 'dns', value: 'localhost' },
    { type: 'ip', value: '127.0.0.1' },
    { type: 'ip', value: '::1' },
  ]);
  return { ...identity, ...rest };
}

type Source = Omit<TlsCredentials, keyof Identity> & { authority: Identity };

async function keptAuthority(): Promise<Source> {
  const folder = join(cacheFolder(), 'sandbox');
  fs.mkdirSync(folder, { recursive: true });
  // The key's file holds the certificate too, so that sandboxes that start together cannot mix two authorities.
  const [keyFile, caFile] = [join(folder, 'ca-key.pem'), join(folder, 'ca.pem')];
  if (!readAuthority(keyFile)) {
    const { key, cert } = await createAuthority();
    const unfit = fs.existsSync(keyFile) && !readAuthority(keyFile);
    place(keyFile, key + cert, 0o600, unfit ? fs.renameSync : fs.linkSync);
  }
  const authority = readAuthority(keyFile);
  if (!authority) throw new Error(`${keyFile} cannot be kept private`);
  if (!fs.existsSync(caFile) || fs.readFileSync(caFile, 'utf8') !== authority.cert) {
    place(caFile, authority.cert, 0o644, fs.renameSync);
  }
  return { authority, caFile, discard() {} };
}

/** Where there is no cache to write to. The key stays in memory. */
async function passingAuthority(): Promise<Source> {
  const authority = await createAuthority();
  const folder = fs.mkdtempSync(join(tmpdir(), 'uts-sandbox-'));
  const caFile = join(folder, 'ca.pem');
  fs.writeFileSync(caFile, authority.cert);
  return { authority, caFile, discard: () => fs.rmSync(folder, { recursive: true, force: true }) };
}

/** Nothing if the file is missing, damaged or about to expire, or if anyone else could have read it. */
function readAuthority(file: string): Identity | undefined {
  try {
    const { mode, uid } = fs.statSync(file);
    if (process.getuid && (uid !== process.getuid() || mode & 0o077)) return undefined;
    const key = fs.readFileSync(file, 'utf8');
    const cert = new X509Certificate(key);
    const current = Date.parse(cert.validFrom) < Date.now() && Date.parse(cert.validTo) > Date.now() + 30 * 24 * HOUR;
    return current && cert.checkPrivateKey(createPrivateKey(key)) ? { key, cert: cert.toString() } : undefined;
  } catch {
    return undefined;
  }
}

/** Puts a whole file in place. A link leaves the file of a sandbox that got there first. */
function place(file: string, content: string, mode: number, move: (from: string, to: string) => void): void {
  const draft = `${file}.${randomId(6)}.tmp`;
  try {
    fs.writeFileSync(draft, content, { mode, flag: 'wx' });
    move(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
