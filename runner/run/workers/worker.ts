// The entry point of a worker process. Whatever could touch the network is imported after the seal.
import { seal, type Reach } from './seal.js';
import { serve } from './serve.js';

const [reach, adapterName, cwd] = process.argv.slice(2) as [Reach, string, string];
seal(reach);

serve(async () => {
  const [{ executeTest }, adapter] = await Promise.all([
    import('../../translate/execute-test.js'),
    import('../resolve-adapter.js').then(({ resolveAdapter }) => resolveAdapter(adapterName, cwd)),
  ]);
  return { executeTest, adapter };
});
