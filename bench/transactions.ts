// The round trips of a block with one statement, beside the library's own way to do the same.
import { allServers, build, CURRENT, OLDER } from '../test/runtime/databases/support';

export async function transactions() {
  async with (allServers() as env) {
    for (const [versions, tools] of Object.entries({ current: CURRENT, older: OLDER })) {
      console.log(
        `  With the ${versions} versions, as block/own way. The target is at most one more.`,
      );
      const { stdout, status, output } = build(tools).run(
        'node',
        ['dist/program/printRoundTrips.js'],
        { env },
      );
      if (status !== 0) throw new Error(output);
      for (const line of stdout.trim().split('\n')) {
        const [name, counts]: [string, Record<string, number[]>] = JSON.parse(line);
        const cells = Object.entries(counts).map(
          ([shape, [block, own]]) => `${shape} ${block}/${own}${block > own + 1 ? ' MISSED' : ''}`,
        );
        console.log(`  ${name.padEnd(48)}${cells.join(', ')}`);
      }
    }
  }
}
