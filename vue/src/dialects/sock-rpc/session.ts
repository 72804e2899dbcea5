import type { Endpoint } from "../../core/dialect.js";
import { refusalIn, urlOf } from "../wire.js";

export interface Ticket {
  userUUID: string;
  jwtTicketID: string;
}

export type TicketSource = () => Ticket | Promise<Ticket>;

/** Asks the server for a ticket, on the strength of the page's cookies. */
export async function fetchTicket(endpoint: Endpoint): Promise<Ticket> {
  const response = await fetch(urlOf(endpoint, "/_auth/_jwtAuth"), {
    method: "POST",
    body: "{}",
    credentials: endpoint.withCredentials ? "include" : "same-origin",
  });
  if (!response.ok) {
    throw refusalIn(response, await response.text());
  }
  return (await response.json()) as Ticket;
}
