// The proxy starts this command as a language server. It only pipes LSP to the extension's socket, where the server
// runs.
import net from 'node:net';

const socket = net.connect(process.argv[2] ?? '');
process.stdin.pipe(socket).pipe(process.stdout);
socket.on('error', (error) => process.stderr.write(`The VS Code window cannot be reached: ${error.message}\n`));
socket.on('close', (hadError) => process.exit(hadError ? 1 : 0));
