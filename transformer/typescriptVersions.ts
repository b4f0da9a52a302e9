// Which versions of TypeScript work, and with what.

export const SUPPORTED = '5.9, 6, or 7.1 and later';

export interface Support {
  readonly isSupported: boolean;
  /** Version 7 is a program of its own, which ts-patch, ts-jest and plugins cannot get into. */
  readonly isNative: boolean;
  /** The nearest packages that work, as `npm install` takes them. */
  readonly packages: readonly string[];
}

export function supportOf(version: string): Support {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  // 7.0 has no interface that emits.
  if (major >= 7)
    return { isSupported: major > 7 || minor >= 1, isNative: true, packages: ['typescript@7'] };
  const packages = major === 6 ? ['typescript@6', 'ts-patch@4'] : ['typescript@5.9', 'ts-patch@3'];
  return { isSupported: major === 6 || (major === 5 && minor >= 9), isNative: false, packages };
}

/** Whether `strict` is on where a project does not mention it. */
export function isStrictByDefault(version: string): boolean {
  return parseInt(version, 10) >= 6;
}
