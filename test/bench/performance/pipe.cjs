// The least that any proxy in Node must do. It is CommonJS, as lsap's bundle is, since that starts sooner.
const { spawn } = require('node:child_process');

const server = spawn(process.argv[2], process.argv.slice(3), { stdio: ['pipe', 'pipe', 'inherit'] });
process.stdin.pipe(server.stdin);
server.stdout.pipe(process.stdout);
