// Generated from the server's handlers by patchbay-types. Change the Java, and generate again.
/* eslint-disable */

export interface Attendance {
  room: string;
  clients: Attendee[];
}

export interface Attendee {
  id: string;
  user: string;
  value?: unknown;
}

export interface Message {
  id: number;
  author: string;
  text: string;
  at: string;
}

export interface Order {
  pages: number;
}

export interface Progress {
  done: number;
  total: number;
}

export interface Report {
  pages: number;
}

export interface Todo {
  id: number;
  text: string;
  done: boolean;
}

export interface RootApi {
  calls: {
    "chat:history": { args: []; result: Message[]; progress: never };
    "chat:say": { args: [string]; result: void; progress: never };
    "presence:list": { args: [string]; result: Attendance; progress: never };
    "report:build": { args: [Order]; result: Report; progress: Progress };
    "todos:add": { args: [string]; result: void; progress: never };
    "todos:list": { args: []; result: Todo[]; progress: never };
    "todos:remove": { args: [number]; result: void; progress: never };
    "todos:toggle": { args: [number]; result: void; progress: never };
  };
  events: {
    chat: [Message];
    todos: [Todo[]];
  };
  topics: "chat" | "todos";
}

export interface Namespaces {
  "/": RootApi;
}
