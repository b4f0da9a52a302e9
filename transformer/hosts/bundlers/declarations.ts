// tsup and tsdown make declarations with a TypeScript of their own, which reads the files itself.
// If it cannot read a block, it writes `any` without a word.
import { readConfig } from '../../project/configs/readConfig';
import { UserError } from '../../core/UserError';
import { isOurs, pluginsOf } from '../../project/pluginEntry';

export function requireEntry(tool: string, configPath: string | false | undefined): void {
  const plugins = configPath ? pluginsOf(readConfig(configPath).compilerOptions ?? {}) : [];
  if (plugins.some((entry) => isOurs(entry) && entry!.transformProgram)) return;
  throw new UserError(
    `${tool} would write wrong declarations for with-blocks: ${configPath || 'a tsconfig.json'} ` +
      "needs the ts-with entry. Run 'ts-with init'.",
  );
}
