// The disk, as the compiler sees it.
import type ts from 'typescript';
import { stamped, unstamped } from '../../builds/receipts';
import { isReadLater, MemoryFiles } from '../../builds/MemoryFiles';

type IsBuildInfo = (path: string) => boolean;

export function stampingSystem(disk: ts.System, isBuildInfo: IsBuildInfo): ts.System {
  return {
    ...disk,
    readFile: (path) => (isBuildInfo(path) ? unstamped(disk.readFile(path)) : disk.readFile(path)),
    writeFile: (path, text, bom) =>
      disk.writeFile(path, isBuildInfo(path) ? stamped(text) : text, bom),
  };
}

/** Writes nothing, and trusts no earlier build. */
export function readOnlySystem(disk: ts.System, isBuildInfo: IsBuildInfo): ts.System {
  const memory = new MemoryFiles();
  return {
    ...disk,
    readFile: (path) =>
      memory.file(path)?.text ?? (isBuildInfo(path) ? undefined : disk.readFile(path)),
    fileExists: (path) => !!memory.file(path) || disk.fileExists(path),
    directoryExists: (path) => disk.directoryExists(path) || memory.hasFolder(path),
    realpath: (path) => (memory.file(path) ? memory.realpath(path) : disk.realpath!(path)),
    getModifiedTime: (path) => memory.file(path)?.modified ?? disk.getModifiedTime!(path),
    setModifiedTime(path, time): void {
      const file = memory.file(path);
      if (file) file.modified = time;
    },
    writeFile(path, text): void {
      if (isReadLater(path) || isBuildInfo(path)) memory.write(path, text);
    },
    createDirectory(): void {},
    deleteFile(): void {},
  };
}
