// Asks the server for the jobs of jobs.cpp.

/** As `millscape keys --json` gives it. */
export interface Key {
  name: string;
  kind: string;
  unit: string | null;
  least: number | null;
  most: number | null;
  default: number | string | boolean | null;
  default_rule: string | null;
  words: string[] | null;
  shares: string | null;
  common: boolean;
  help: string;
}

export interface Scene {
  text: string;
  /** Below the server's folder. Files that the text names are looked for beside it. */
  path: string;
}

export interface Mistake {
  message: string;
  key?: string;
  line?: number;
}

export type Field = [key: string, value: string];

/** Each part needs the one before it. */
export interface Form {
  text: string;
  given?: Record<string, string | null | undefined>;
  understood?: Record<string, number | string | boolean | null | undefined>;
  sketch?: string;
  mistake?: Mistake;
}

export interface Written {
  folder: string;
  files: string[];
  warnings: string[];
  html?: string;
  /** The text of one that was found. */
  scene?: string;
}

export type Tool = "export" | "sweep" | "optimize" | "lobes" | "compare" | "fit";

interface Jobs extends Record<Tool, [Scene & Record<string, unknown>, Written]> {
  start: [object, { keys: Key[]; examples: Scene[]; files: string[]; folder: string }];
  open: [{ path: string }, { text: string }];
  save: [Scene & { knownText?: string; replaces: boolean }, { isSaved: boolean }];
  edit: [Scene & { fields?: Field[]; case?: Field[] }, Form];
  run: [Scene & { withChips: boolean }, { html: string }];
  picture: [Scene, { svg: string }];
  texture: [Scene & { at: number[] }, { html: string }];
  beside: [Scene & { pinned: Scene }, { html: string }];
}

export interface Watch {
  signal?: AbortSignal;
  onProgress?: (stage: string, share: number | null) => void;
}

export class JobError extends Error {
  constructor(readonly mistake: Mistake) {
    super(mistake.message);
  }
}

export function mistakeIn(error: unknown): Mistake {
  if (error instanceof JobError) return error.mistake;
  // It is this that fetch throws when nobody answers.
  if (error instanceof TypeError) return { message: "The server does not answer. Is millscape serve still running?" };
  return { message: String(error) };
}

export const token = new URLSearchParams(location.search).get("token") ?? "";

export function addressOf(name: string, more: Record<string, string> = {}): string {
  return `/api/${name}?${String(new URLSearchParams({ ...more, token }))}`;
}

interface Line {
  stage?: string;
  share?: number | null;
  result?: unknown;
  error?: Mistake;
}

/** A worker that was killed may have left half a line. */
function parsed(line: string): Line {
  try {
    return JSON.parse(line) as Line;
  } catch {
    return {};
  }
}

async function resultOf(address: string, body: string | Blob, { signal, onProgress }: Watch): Promise<unknown> {
  const response = await fetch(address, { method: "POST", body, signal });
  if (!response.ok || !response.body) throw new JobError({ message: await response.text() });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let begun = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop() ?? "";
    for (const { stage, share, result, error } of lines.map(parsed)) {
      if (error) throw new JobError(error);
      if (result) return result;
      if (stage) onProgress?.(stage, share ?? null);
    }
  }
  throw new JobError({ message: "The server ended before the work did." });
}

export async function ask<Name extends keyof Jobs>(
  name: Name,
  request: Jobs[Name][0],
  watch: Watch = {},
): Promise<Jobs[Name][1]> {
  return (await resultOf(addressOf(name), JSON.stringify(request), watch)) as Jobs[Name][1];
}

/** Gives the path under which the server keeps it. */
export async function upload(file: File): Promise<string> {
  // The server would hang up on more, and the browser would then not show its reason.
  if (file.size > 256 * 2 ** 20) throw new JobError({ message: `${file.name} is larger than 256 MiB.` });
  return ((await resultOf(addressOf("upload", { name: file.name }), file, {})) as { path: string }).path;
}
