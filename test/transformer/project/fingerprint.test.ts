import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { Project } from '../../support/project';
import { unpackInto } from '../../support/toolchain';

test('the key of every cache changes with the version, and with the code in any folder', () => {
  const project = new Project(null, {});
  unpackInto(project.folder);
  const root = 'node_modules/ts-with/dist/transformer';
  const fingerprint = () =>
    project.succeed('node', ['-p', `require('./${root}/project/version.js').fingerprint()`]);
  const seen = [fingerprint()];
  expect(fingerprint()).toBe(seen[0]);

  const names = readdirSync(project.path(root), { recursive: true, encoding: 'utf8' });
  const scripts = names.filter((name) => name.endsWith('.js'));
  const oneOfEachFolder = new Map(scripts.map((name) => [dirname(name), `${root}/${name}`]));
  expect(oneOfEachFolder.has('core/expansion')).toBe(true);
  for (const name of oneOfEachFolder.values()) {
    project.write({ [name]: `${project.read(name)}\n// changed` });
    seen.push(fingerprint());
  }
  const manifest = 'node_modules/ts-with/package.json';
  project.write({ [manifest]: { ...JSON.parse(project.read(manifest)), version: '9.0.0' } });
  expect(new Set([...seen, fingerprint()]).size).toBe(oneOfEachFolder.size + 2);
});
