// Builds the VS Code extension into `dist/ts-with.vsix`, which is a zip file with two lists in it.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { strToU8, zipSync } from 'fflate';

const SOURCE = 'transformer/hosts/vscode';
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

const bundle = (name) =>
  buildSync({
    entryPoints: [`${SOURCE}/${name}.ts`],
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    // The extension itself never parses.
    external: ['vscode', './parse'],
    write: false,
    metafile: true,
  });

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>`;

const identity = ({ name, publisher, version }) => `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${name}</DisplayName>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json"/></Assets>
</PackageManifest>`;

/** Gives the files that went into its bundles. */
export function buildExtension() {
  const [extension, plugin] = [bundle('extension'), bundle('plugin')];
  const { version, description, license } = readJson('package.json');
  const manifest = { ...readJson(`${SOURCE}/manifest.json`), version, description, license };
  const { grammar } = createRequire(import.meta.url)(`../../dist/${SOURCE}/grammar.js`);
  const files = {
    '[Content_Types].xml': CONTENT_TYPES,
    'extension.vsixmanifest': identity(manifest),
    'extension/package.json': JSON.stringify(manifest, null, 2),
    'extension/extension.js': extension.outputFiles[0].text,
    'extension/ts.json': JSON.stringify(grammar('ts')),
    'extension/tsx.json': JSON.stringify(grammar('tsx')),
    // Under the name that tsconfig.json has too, so that tsserver loads one plugin and not two.
    'extension/node_modules/ts-with/index.js': plugin.outputFiles[0].text,
  };
  const entries = Object.entries(files).map(([name, text]) => [name, strToU8(text)]);
  writeFileSync('dist/ts-with.vsix', zipSync(Object.fromEntries(entries)));
  rmSync(`dist/${SOURCE}`, { recursive: true });
  return [extension, plugin].flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
