// What Binding/HostFunctions.cs gives the files of this folder.
import type { EnhancerContext, HttpReply } from "clapper";

/** That of the instance on whose behalf the code is running. */
export function context(): EnhancerContext;
export function api(): {
  types: { name: string; element_at: string | null; properties: Record<string, boolean>; enums: Record<string, string>; methods: string[] }[];
  enums: { name: string; flags: boolean; members: Record<string, number> }[];
  callbacks: string[];
};
export function print(line: string): void;
/** Milliseconds on a clock that never goes back. */
export function now(): number;
export function getenv(name: string): string | null;
export function encode(text: string): Uint8Array<ArrayBuffer>;
export function encodingName(label: string): string | null;
/** The result gives null for bytes that a fatal decoder refuses. */
export function decoder(encoding: string, fatal: boolean): (bytes: ArrayBuffer | ArrayBufferView, flush: boolean) => string | null;
export function toAscii(domain: string): string;
export function random(length: number): Uint8Array<ArrayBuffer>;
export function digest(algorithm: string, data: ArrayBuffer | ArrayBufferView, key: ArrayBuffer | ArrayBufferView | null): Uint8Array<ArrayBuffer>;
export function isOwnFile(path: string): boolean;
export function exists(path: string): boolean;
export function readFile(path: string): Uint8Array<ArrayBuffer>;
export function getBlocking(url: string): HttpReply;
export function request(
  method: string, url: string, body: Uint8Array | null, headers: Record<string, string>, timeout: number | null, followRedirects: boolean,
): [reply: Promise<HttpReply>, cancel: () => void];
