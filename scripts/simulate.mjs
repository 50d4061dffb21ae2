// Runs the simulation in a folder, for a range of seeds.
import { withSimulationBundle } from './bundle-simulation.mjs';
import { main, runNode } from './run-command.mjs';

const [folder, ...range] = process.argv.slice(2);

await main(() => withSimulationBundle(folder, (args) => runNode(...args, ...range)));
