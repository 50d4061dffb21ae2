// Socket.IO with `connectionStateRecovery`: a client that comes back has its rooms, and what it missed.
import { Server } from 'socket.io';
import { rowsApi } from './rows.mjs';
import { HOST, PORT } from './setting.mjs';
import { defaultTopic, topicsOf, userWith } from './topics.mjs';

const api = rowsApi(({ type, task }) => io.to(topicsOf(task)).emit(type, task));
const io = new Server(api.listen(PORT, HOST), { connectionStateRecovery: {} });

// A session that is recovered skips this, and has the data that it had.
io.use((socket, next) => {
  const { auth, headers } = socket.handshake;
  socket.data.user = userWith(auth.token ?? headers.cookie);
  socket.data.notes = [];
  next();
});

io.on('connection', (socket) => {
  if (!socket.recovered) socket.join(defaultTopic(socket.data.user));
  socket.on('join', ({ topics, delay = 0 }, done) =>
    setTimeout(() => done(void socket.join(topics)), delay),
  );
  socket.on('leave', ({ topics }, done) => done(topics.forEach((topic) => socket.leave(topic))));
  socket.on('note', (text) => socket.data.notes.push(text));
  socket.on('session', (done) =>
    done({ ...socket.data, rooms: [...socket.rooms].filter((room) => room !== socket.id) }),
  );
});

// A namespace that an app uses beside its feeds.
io.of('/chat');
