// The projects that those of the running files reference. `tsc -b` would build them first, so their sources
// run, whatever an earlier build has left. This holds for every importer, so that no module runs twice.
import { isInstalled, isJavaScript, isJson } from '../../core/endings';
import { realPathOf } from '../../project/files';
import { originAmong, sourceNear } from '../../project/origins';
import { projectOf, referencesOf, type Project } from '../../project/projectOf';

const referenced = new Set<Project>();
const builders = new Map<string, Project | undefined>();
/** Outputs that were in use before any project was known to reference them. */
const inUse = new Set<string>();

/** A project leaves a file to one that it references, even if it lists the file itself. */
function innermost(project: Project, file: string, passed: readonly Project[] = []): Project {
  const inner = referencesOf(project).find((one) => !passed.includes(one) && one.lists(file));
  return inner ? innermost(inner, file, [...passed, project]) : project;
}

function findBuilder(file: string): Project | undefined {
  const nearest = projectOf(file);
  // A reference may name another configuration than the nearest, such as a tsconfig.build.json.
  const listing = [...referenced].filter((one) => one.lists(file));
  const outer = listing.find((one) => one === nearest) ?? listing[0] ?? nearest;
  return outer && innermost(outer, file);
}

/** The project that would compile a file that is about to run. From now on, its references count. */
export function builderOf(file: string): Project | undefined {
  if (!builders.has(file)) {
    const builder = findBuilder(file);
    builders.set(file, builder);
    for (const project of builder ? referencesOf(builder) : []) referenced.add(project);
  }
  return builders.get(file);
}

/** Where the compiler writes none, the JavaScript is another tool's, which `tsc -b` leaves alone. */
function writesJavaScript({ config }: Project): boolean {
  return !config.compilerOptions?.emitDeclarationOnly && !config.compilerOptions?.noEmit;
}

/** The source to run in place of a file that Node has found. */
export function sourceOfReferenced(path: string): string | undefined {
  if (isInstalled(path) || !(isJavaScript(path) || isJson(path)) || inUse.has(path))
    return undefined;
  const origin = originAmong(path, [...referenced].filter(writesJavaScript));
  if (!origin) inUse.add(path);
  return origin?.source;
}

/** The source of a file that Node did not find, such as the output of a package never built. */
export function sourceOfUnbuilt(output: string): string | undefined {
  const real = realPathOf(output);
  if (isInstalled(real)) return undefined;
  return originAmong(real, referenced)?.source ?? sourceNear(real);
}
