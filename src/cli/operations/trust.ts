import { trustId, trustRecords } from '../../config/sources.js';
import { grantTrust, readProjectConfig } from '../../config/trust.js';
import { print } from '../print.js';

const RESTART = 'Restart an editor that has it open.';

export async function trust(root: string, revokes: boolean): Promise<number> {
  if (revokes) {
    trustRecords().delete(trustId(root));
    await print(`${root} is no longer trusted. ${RESTART}`);
    return 0;
  }
  const config = readProjectConfig(root);
  const { servers = {}, grammars = [], templates = config.templates } = config.executable;
  const lines = [
    ...Object.entries(servers).map(([name, entry]) => `server ${name}: ${JSON.stringify(entry)}`),
    ...grammars.map((folder) => `grammar ${folder}`),
    ...(templates === undefined ? [] : [`templates ${templates}`]),
    ...(config.filters.ignore ? [`ignore ${JSON.stringify(config.filters.ignore)}`] : []),
    ...grantTrust(root, config).map((program) => `program ${program}`),
  ];
  await print(
    [
      `Trusted ${root}${lines.length > 0 ? ', with:' : '.'}`,
      ...lines.map((line) => `- ${line}`),
      `Language servers may now run its code. ${RESTART}`,
    ].join('\n'),
  );
  return 0;
}
