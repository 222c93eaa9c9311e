/* global XMLHttpRequest, addEventListener */
// Uses the web's interfaces as ably-js does, and gives what it saw. It runs in Chromium and over the stand-ins.
// eslint-disable-next-line @typescript-eslint/no-unused-vars
async function probe(origin, closedOrigin, setOffline) {
  const seen = {};
  const bytes = (buffer) => [...new Uint8Array(buffer)];
  const own = (line) => /^(x-|content-type|link|set-cookie)/.test(line);

  const xhr = (method, url, { body, type = 'text', headers = {}, abort } = {}) =>
    new Promise((resolve) => {
      const request = new XMLHttpRequest();
      const events = [];
      request.open(method, url, true);
      request.responseType = type;
      for (const name in headers) request.setRequestHeader(name, headers[name]);
      request.onreadystatechange = () => events.push(`${request.readyState}:${request.status}`);
      for (const name of ['load', 'error', 'abort']) request[`on${name}`] = (event) => events.push(event.type);
      request.onloadend = () =>
        resolve({
          events: [...new Set(events)],
          statusText: request.statusText,
          type: request.getResponseHeader('Content-Type'),
          headers: request.getAllResponseHeaders().split('\r\n').filter(own),
          body: type === 'text' ? request.responseText : bytes(request.response),
        });
      request.send(body);
      if (abort) request.abort();
    });
  const fetched = (method, url, { body, type, headers, abort } = {}) => {
    const controller = new AbortController();
    const reply = fetch(url, { method, body, headers: new Headers(headers), signal: controller.signal });
    if (abort) controller.abort();
    return reply.then(
      async (response) => ({
        status: [response.status, response.ok, response.redirected],
        headers: [...response.headers].filter(([name]) => own(name)),
        body: type ? bytes(await response.arrayBuffer()) : await response.text(),
      }),
      (error) => (error.name === 'TypeError' ? error.message : error.name),
    );
  };
  const headers = { 'X-Own': ' 1 ', Cookie: 'a=b', authorization: 'Basic x', 'content-type': 'application/json' };
  for (const [name, send] of Object.entries({ xhr, fetched })) {
    seen[name] = {
      text: await send('POST', `${origin}/echo/a b?q=ü`, { body: '{"é":1}', headers }),
      untyped: await send('PUT', `${origin}/echo`, { body: 'x' }),
      binary: await send('PATCH', `${origin}/echo`, { body: new Uint8Array([0, 1]).buffer, type: 'arraybuffer' }),
      empty: await send('DELETE', `${origin}/status/204`),
      denied: await send('GET', `${origin}/status/401`),
      moved: await send('POST', `${origin}/status/302`, { body: 'x' }),
      kept: await send('POST', `${origin}/status/307`, { body: 'x' }),
      refused: await send('GET', closedOrigin),
      aborted: await send('GET', `${origin}/echo`, { abort: true }),
    };
  }

  const socket = (url, start = () => {}) =>
    new Promise((resolve) => {
      const ws = new WebSocket(url.replace('http', 'ws'));
      const events = [ws.readyState, ws.binaryType, typeof ws.on];
      ws.binaryType = 'arraybuffer';
      try {
        ws.send('early');
      } catch (error) {
        events.push(error.name);
      }
      ws.onopen = () => events.push('open', ws.readyState, ws.send('text'), ws.send(new Uint8Array([7]).buffer));
      ws.onmessage = ({ data }) => {
        events.push(typeof data === 'string' ? data : [data instanceof ArrayBuffer, bytes(data)]);
        if (typeof data !== 'string') start(ws);
      };
      ws.onerror = ({ message }) => events.push('error', message ?? null);
      ws.onclose = ({ code, reason, wasClean }) => resolve([...events, code, reason, wasClean, ws.readyState]);
      if (url.endsWith('early')) ws.close();
    });
  seen.sockets = {
    byClient: await socket(origin, (ws) => ws.close()),
    byServer: await socket(origin, (ws) => ws.send('close')),
    dropped: await socket(origin, (ws) => ws.send('drop')),
    refused: await socket(closedOrigin),
    abandoned: await socket(`${origin}/early`),
  };

  seen.storage = [sessionStorage, localStorage].map((storage) => {
    storage.setItem('k', 1);
    const stored = [storage.getItem('k'), storage.length];
    storage.removeItem('k');
    return [...stored, storage.getItem('k')];
  });

  const cipher = { name: 'AES-CBC', iv: new Uint8Array(16) };
  const key = await crypto.subtle.importKey('raw', new Uint8Array(16), 'AES-CBC', false, ['encrypt', 'decrypt']);
  seen.crypto = [
    bytes(await crypto.subtle.encrypt(cipher, key, new Uint8Array([1]))),
    await crypto.subtle.decrypt(cipher, key, new Uint8Array(16)).catch((error) => error.name),
    crypto.getRandomValues(new Uint8Array(3)).length,
  ];

  seen.network = [];
  for (const type of ['offline', 'online']) {
    const event = new Promise((resolve) => addEventListener(type, resolve));
    await setOffline(type === 'offline');
    seen.network.push((await event).type, navigator.onLine);
  }
  return JSON.stringify(seen);
}
