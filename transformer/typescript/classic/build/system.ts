// The disk, as the compiler sees it.
import type ts from 'typescript';
import { isReadLater, MemoryFiles } from '../../builds/MemoryFiles';
import { receiptFor, writeReceipt } from '../../builds/receipts';

type IsBuildInfo = (path: string) => boolean;

/** Trusts only the earlier builds of this ts-with. */
export function buildingSystem(disk: ts.System, isBuildInfo: IsBuildInfo): ts.System {
  return {
    ...disk,
    readFile(path): string | undefined {
      const text = disk.readFile(path);
      return text && isBuildInfo(path) && !receiptFor(path, text) ? undefined : text;
    },
    writeFile(path, text, bom): void {
      disk.writeFile(path, text, bom);
      if (isBuildInfo(path)) writeReceipt(path, text);
    },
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
