export interface Block {
  event: string;
  /** Missing in a block that only sets the id. */
  data?: string;
  id?: string;
}

/**
 * Reads the format of Server-Sent Events. Parsers that imitate EventSource drop a block that has
 * only an id, and a client that has had no event yet resumes by just that id.
 */
export function eventStreamReader(onBlock: (block: Block) => void): (chunk: string) => void {
  let block: Block = { event: "message" };
  let unfinished = "";
  let wasAfterReturn = false;

  function readLine(line: string): void {
    const [, field, value = ""] = /^([^:]*):? ?(.*)$/s.exec(line) ?? [];
    if (line === "") {
      onBlock(block);
      block = { event: "message" };
    } else if (field === "data") {
      block.data = block.data === undefined ? value : `${block.data}\n${value}`;
    } else if (field === "id") {
      block.id = value;
    } else if (field === "event") {
      block.event = value || "message";
    }
  }

  return (chunk) => {
    // A CR LF pair may be split between two chunks.
    const text = wasAfterReturn ? chunk.replace(/^\n/, "") : chunk;
    const [first = "", ...others] = text.split(/\r\n|\r|\n/);
    const lines = [unfinished + first, ...others];
    wasAfterReturn = chunk.endsWith("\r");
    unfinished = lines.pop() ?? "";
    lines.forEach(readLine);
  };
}
