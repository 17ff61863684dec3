const IMPORT = /\bimport\s/;
const LIBRARY = /(?:[\s,]|\b_root_\s*\.)(?:stainless|leon|consequent)\s*\./;

/**
 * Whether a Scala file is worth starting the server for. The server has the last word, so this
 * may err towards yes. It spares people who write ordinary Scala a process and a notification.
 */
export function mayBeSpecFile(path: string, text: string): boolean {
  return /\.spec\.scala$/i.test(path) || (IMPORT.test(text) && LIBRARY.test(text));
}
