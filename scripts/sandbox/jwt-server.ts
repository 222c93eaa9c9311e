import { createServer } from 'node:https';
import { SignJWT } from 'jose';
import { tlsCredentials } from '../../runner/service/sandbox/tls/credentials.js';
import { listen, type Listener } from '../../runner/service/serve.js';

/** Stands in for the service at which SDK suites ask for a JWT, giving it the key to sign with. */
export async function startJwtServer(): Promise<Listener> {
  const { key, cert } = await tlsCredentials();
  const server = createServer({ key, cert }, (request, response) => {
    const query = new URL(request.url ?? '/', 'http://localhost').searchParams;
    const now = Math.round(Date.now() / 1000);
    new SignJWT({ iat: now, exp: now + Number(query.get('expiresIn') ?? 3600) })
      .setProtectedHeader({ typ: 'JWT', alg: 'HS256', kid: query.get('keyName') ?? '' })
      .sign(Buffer.from(query.get('keySecret') ?? ''))
      .then(
        (jwt) => response.writeHead(200, { 'Content-Type': 'application/jwt' }).end(jwt),
        (error: Error) => response.writeHead(400).end(error.message),
      );
  });
  return listen(server, 0);
}
