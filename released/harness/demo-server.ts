// Frozen programs reach the repository through this file alone, so the rest is free to move.
export { launchNats } from '../../server/testing/launch-nats';
export { launchServer, type TestServer } from '../../server/testing/launch-server';
export { listenToFeed } from '../../server/testing/listen-to-feed';
export { resumeFeed } from '../../server/testing/resume-feed';
export { signIn, withCookie } from '../../server/testing/sign-in';
