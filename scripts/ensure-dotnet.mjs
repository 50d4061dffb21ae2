// Finds a .NET SDK with ASP.NET Core, or installs conda-forge's, and builds the SignalR hub with it.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SERVERS = fileURLToPath(new URL('../interop/servers', import.meta.url));
const SOURCES = join(SERVERS, 'signal-r');
const PREFIX = join(SERVERS, 'node_modules/.cache/dotnet');
const BUILD = join(SERVERS, 'node_modules/.cache/signal-r');
const INSTALLED = join(PREFIX, 'lib/dotnet/dotnet');

const env = {
  ...process.env,
  DOTNET_CLI_HOME: join(BUILD, 'home'),
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
  DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
  DOTNET_NOLOGO: '1',
  DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
};

/** Returns the `dotnet` that has built the hub, or throws an error that says how to get one. */
export function ensureDotnet() {
  const dotnet = ['dotnet', INSTALLED].find(isSuitable) ?? install();
  buildHub(dotnet);
  return dotnet;
}

function ask(dotnet, question) {
  return spawnSync(dotnet, [question], { env, encoding: 'utf8', timeout: 30_000 }).stdout ?? '';
}

function isSuitable(dotnet) {
  return (
    /^10\./m.test(ask(dotnet, '--list-sdks')) &&
    /^Microsoft\.AspNetCore\.App 10\./m.test(ask(dotnet, '--list-runtimes'))
  );
}

function install() {
  console.log('Installing .NET with micromamba.');
  // An install that was interrupted leaves a folder that micromamba will not use.
  rmSync(PREFIX, { recursive: true, force: true });
  const from = ['--override-channels', '--channel', 'conda-forge'];
  const packages = ['dotnet=10.0.100', 'dotnet-aspnetcore'];
  spawnSync(
    'micromamba',
    ['create', '--yes', '--quiet', '--prefix', PREFIX, ...from, ...packages],
    {
      stdio: 'inherit',
      timeout: 600_000,
    },
  );
  if (isSuitable(INSTALLED)) return INSTALLED;
  throw new Error(
    'The .NET 10 SDK with ASP.NET Core is missing and could not be installed. Put its "dotnet" on ' +
      'PATH, or "micromamba", which then installs it from conda-forge.',
  );
}

/** Even a build with nothing to do takes seconds, so it is left out if nothing has changed. */
function buildHub(dotnet) {
  const hash = createHash('sha256').update(ask(dotnet, '--list-sdks'));
  for (const file of readdirSync(SOURCES, { withFileTypes: true })) {
    if (file.isFile()) hash.update(readFileSync(join(SOURCES, file.name)));
  }
  const stamp = join(BUILD, hash.digest('hex'));
  if (existsSync(stamp)) return;

  rmSync(BUILD, { recursive: true, force: true });
  const { status, stdout, stderr } = spawnSync(
    dotnet,
    ['build', SOURCES, '--disable-build-servers', '--artifacts-path', BUILD],
    { env, encoding: 'utf8', timeout: 300_000 },
  );
  if (status !== 0) throw new Error(`The SignalR hub could not be built.\n${stdout}${stderr}`);
  writeFileSync(stamp, '');
}
