export interface Todo {
  id: number;
  text: string;
  done: boolean;
}

export interface Message {
  id: number;
  author: string;
  text: string;
  /** An ISO 8601 instant. */
  at: string;
}

/** What the page may ask of the server. */
export interface Calls {
  "todos:list": () => Todo[];
  "todos:add": (text: string) => void;
  "todos:toggle": (id: number) => void;
  "todos:remove": (id: number) => void;
  "chat:history": () => Message[];
  "chat:say": (text: string) => void;
}

/** Long calls, which report progress and can be cancelled. */
export interface Tasks {
  "report:build": {
    request: { pages: number };
    progress: { done: number; total: number };
    reply: { pages: number };
  };
}

/** What the server sends unasked. */
export interface Events {
  todos: Todo[];
  chat: Message;
  "presence:list": { clients: Attendee[] };
  "presence:join": { client: Attendee };
  "presence:leave": { client: Attendee };
}

export interface Attendee {
  id: string;
  user: string;
}
