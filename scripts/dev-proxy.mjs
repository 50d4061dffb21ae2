// Where `ng serve` sends what is not a screen.
const target = process.env.DEMO_SERVER_URL;
if (!target) throw new Error('"ng serve" needs the demo server. Run "npm run dev" instead.');

export default {
  '/api/**': { target },
  '/live/**': { target, ws: true },
};
