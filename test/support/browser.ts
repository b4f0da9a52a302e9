import { chromium } from 'playwright-core';
import { asynccontextmanager } from 'ts-with';
import { locate } from './machine';

/** A page of a real Chromium, which can reach nothing but the loopback address. */
export const browserPage = asynccontextmanager(async function* () {
  const browser = await chromium.launch({
    executablePath: locate('chromium'),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 640 } });
    page.setDefaultTimeout(120_000);
    yield page;
  } finally {
    await browser.close();
  }
});
