// `ts-with/loader`, for Turbopack, webpack and Rspack.
import { decode } from '../../project/files';
import { inlineMap } from '../../core/mapping/outputMaps';
import { defaultExport } from '../../project/defaultExport';
import { runningVersionOf } from '../../project/peers';
import { tooOld } from '../../project/supported';
import { NOT_CODE, transform } from './transform';

interface Context {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly loaders?: readonly { readonly path?: string }[];
  readonly _module?: { readonly type?: string };
  /** webpack 4 lacks it. */
  getOptions?(): { readonly helpersFrom?: string; readonly importHelpers?: boolean };
  callback(error: null, code: string | Uint8Array, map?: object): void;
}

function loader(this: Context, bytes: Uint8Array, earlierMap?: object): void {
  if (!this.getOptions) throw tooOld('ts-with/loader', 'webpack', runningVersionOf('webpack'));
  const { importHelpers, helpersFrom = importHelpers ? 'ts-with/helpers' : undefined } =
    this.getOptions();
  const isCode =
    !this._module?.type?.startsWith('asset') && !NOT_CODE.test(this.resourceQuery ?? '');
  const result = isCode && transform(decode(bytes), this.resourcePath, { helpersFrom });
  if (!result) return this.callback(null, bytes, earlierMap);
  // esbuild-loader drops the map that it is handed, but esbuild reads one from the code.
  const needsInline = this.loaders?.some(({ path }) => path?.includes('esbuild-loader'));
  this.callback(null, result.code + (needsInline ? `\n${inlineMap(result.map)}` : ''), result.map);
}

// It takes bytes, because a file that ends in `.ts` may be a video.
Object.assign(loader, { raw: true });

export = defaultExport(loader as (this: unknown, bytes: Uint8Array) => void);
