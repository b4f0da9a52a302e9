import { ConfigCode } from '../../../project/configs/ConfigCode';
import type { Change } from '../Change';

export function setScript(manifest: Change, name: string, script: string): void {
  const code = new ConfigCode(manifest.after, true);
  const scripts = code.property(code.objects()[0]!, 'scripts');
  code.setProperty(code.objects(scripts)[0]!, name, JSON.stringify(script));
  manifest.after = code.toString();
}
