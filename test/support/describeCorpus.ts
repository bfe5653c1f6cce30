import { describe, it } from "vitest";
import { hasCorpus } from "./corpus.js";

/** A suite that reads the corpus. Where that is absent, `body` never runs and the report says so. */
export function describeCorpus(name: string, body: () => void) {
  if (hasCorpus) return void describe(name, body);
  const notice = `${name}: skipped, as there is no level corpus at ../shared/corpus`;
  // The default reporter only counts skipped tests.
  process.stderr.write(`${notice}\n`);
  it.skip(notice);
}
