// The two functions that nuxt-socket-io 3 takes from Nuxt.
import { ref } from "vue";

const states = new Map();

export function defineNuxtPlugin(plugin) {
  return plugin;
}

export function useState(key, initial) {
  if (!states.has(key)) {
    states.set(key, ref(initial()));
  }
  return states.get(key);
}

/** Forgets all state, as loading a new page would. */
export function clearState() {
  states.clear();
}
