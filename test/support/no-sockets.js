// Preloaded into lsap: it can neither listen nor connect, as in the sandboxes of some agents.
import net from 'node:net';

const denied = () => Object.assign(new Error('EPERM: operation not permitted'), { code: 'EPERM' });
net.Server.prototype.listen = function () {
  process.nextTick(() => this.emit('error', denied()));
  return this;
};
net.Socket.prototype.connect = function () {
  return this.destroy(denied());
};
