import { createPrivateKey, KeyObject, webcrypto } from 'node:crypto';
import { AsnConvert } from '@peculiar/asn1-schema';
import {
  GeneralName,
  GeneralSubtree,
  GeneralSubtrees,
  id_ce_nameConstraints,
  NameConstraints,
} from '@peculiar/asn1-x509';
import * as x509 from '@peculiar/x509';
import { HOUR } from '../limits.js';

/** Both in PEM. */
export interface Identity {
  key: string;
  cert: string;
}

const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const DAY = 24 * HOUR;

x509.cryptoProvider.set(webcrypto as Parameters<typeof x509.cryptoProvider.set>[1]);

/** A kind of name that had no entry here would be unconstrained. */
const loopbackOnly = [
  { dNSName: 'localhost' },
  { iPAddress: '127.0.0.0/8' },
  { iPAddress: '::1/128' },
  { rfc822Name: 'localhost' },
  { uniformResourceIdentifier: 'localhost' },
];

/** A certificate authority that can vouch for servers on loopback, and for nothing else. */
export async function createAuthority(): Promise<Identity> {
  const keys = await newKeys();
  const permittedSubtrees = new GeneralSubtrees(
    loopbackOnly.map((name) => new GeneralSubtree({ base: new GeneralName(name) })),
  );
  const keyId = await x509.SubjectKeyIdentifierExtension.create(keys.publicKey);
  const cert = await x509.X509CertificateGenerator.createSelfSigned({
    name: `CN=uts sandbox CA ${keyId.keyId.slice(0, 8)}`,
    keys,
    signingAlgorithm: algorithm,
    ...validFor(3650),
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.Extension(id_ce_nameConstraints, true, AsnConvert.serialize(new NameConstraints({ permittedSubtrees }))),
      keyId,
    ],
  });
  return inPem(keys.privateKey, cert);
}

export async function issueCertificate(authority: Identity, names: x509.JsonGeneralNames): Promise<Identity> {
  const keys = await newKeys();
  const issuer = new x509.X509Certificate(authority.cert);
  const der = createPrivateKey(authority.key).export({ type: 'pkcs8', format: 'der' });
  const cert = await x509.X509CertificateGenerator.create({
    subject: 'CN=uts sandbox',
    issuer: issuer.subjectName,
    publicKey: keys.publicKey,
    signingKey: await webcrypto.subtle.importKey('pkcs8', der, algorithm, false, ['sign']),
    signingAlgorithm: algorithm,
    ...validFor(365),
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(names),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
      await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey),
    ],
  });
  return inPem(keys.privateKey, cert);
}

function newKeys(): Promise<webcrypto.CryptoKeyPair> {
  return webcrypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
}

function validFor(days: number): { notBefore: Date; notAfter: Date } {
  return { notBefore: new Date(Date.now() - DAY), notAfter: new Date(Date.now() + days * DAY) };
}

function inPem(key: webcrypto.CryptoKey, cert: x509.X509Certificate): Identity {
  return {
    key: KeyObject.from(key).export({ type: 'pkcs8', format: 'pem' }).toString(),
    cert: `${cert.toString('pem')}\n`,
  };
}
