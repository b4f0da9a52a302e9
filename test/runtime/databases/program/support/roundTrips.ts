// Counts the round trips of a block with one statement, and of the library's own way to do the same.
import { aclosing, closing, transaction } from 'ts-with';
import { failure, ignore } from './helpers.js';
import type { Library } from './libraries.js';
import type { Modes } from './ownWays.js';
import { Wire } from './Wire.js';

export const SHAPES: Record<string, { modes: Modes; throws?: boolean }> = {
  plain: { modes: {} },
  'rolled back': { modes: {}, throws: true },
  'isolation level': { modes: { isolationLevel: 'serializable' } },
  'read-only': { modes: { readOnly: true } },
  both: { modes: { isolationLevel: 'serializable', readOnly: true } },
};

/** By shape: `[block, own way]`. A first run of each has connected, and prepared its statements. */
export async function countRoundTrips(library: Library) {
  const counts: Record<string, [number, number]> = {};
  with (closing(await Wire.to(library.place().address.port)) as wire) {
    async with (aclosing(await library.open(library.place({ port: wire.port }, 1))) as db) {
      for (const [shape, { modes, throws }] of Object.entries(SHAPES)) {
        if (library.kind === 'begun' && Object.keys(modes).length > 0) continue;
        if (library.name === 'Prisma on MySQL' && modes.readOnly) continue;
        const body = async (tx: unknown) => {
          await db.query(tx, 'SELECT id FROM items');
          if (throws) throw failure;
        };
        const count = async (run: () => Promise<unknown>) => {
          const caught = () => run().catch(throws ? ignore : undefined);
          await caught();
          const before = wire.roundTrips;
          await caught();
          return wire.roundTrips - before;
        };
        // knex cannot do both on MySQL, so the isolation level stands for them.
        const ownModes =
          shape === 'both' && library.dialect === 'mysql' && library.isOnKnex
            ? SHAPES['isolation level'].modes
            : modes;
        counts[shape] = [
          await count(async () => {
            async with (transaction(await db.source(), modes) as tx) await body(tx);
          }),
          await count(async () =>
            library.ways.own(await db.source(), body, ownModes, db.place.server),
          ),
        ];
      }
    }
  }
  return counts;
}
