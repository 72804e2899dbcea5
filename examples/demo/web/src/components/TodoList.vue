<script setup lang="ts">
import { useConnection, useTopic } from "@patchbay/vue";
import { computed, ref } from "vue";
import type { Todo } from "../api";
import { attempt, showFailure } from "../notice";
import DemoCard from "./DemoCard.vue";
import TextForm from "./TextForm.vue";

const { connection } = useConnection();
const todos = ref<Todo[]>([]);
const doneCount = computed(() => todos.value.filter((todo) => todo.done).length);

useTopic("todos", (changed) => (todos.value = changed), {
  onSync: () => load().catch(showFailure),
});

async function load() {
  const shown = todos.value;
  const fetched = await connection.callWith("todos:list", { retries: 3 });
  // A change that was announced while we waited may be newer than the reply.
  if (todos.value === shown) {
    todos.value = fetched;
  }
}

function add(text: string) {
  return connection.call("todos:add", text);
}
</script>

<template>
  <DemoCard title="Todos" :summary="`${doneCount} of ${todos.length} done`">
    <TextForm label="New todo" action="Add" :send="add" />
    <ul v-if="todos.length > 0">
      <li v-for="todo in todos" :key="todo.id">
        <label :class="{ done: todo.done }">
          <!-- The tick follows the server's list, so a refused click leaves none behind. -->
          <input
            type="checkbox"
            :checked="todo.done"
            @click.prevent="attempt(connection.call('todos:toggle', todo.id))"
          />
          {{ todo.text }}
        </label>
        <button
          class="icon-button"
          :aria-label="`Remove ${todo.text}`"
          @click="attempt(connection.call('todos:remove', todo.id))"
        >
          ×
        </button>
      </li>
    </ul>
    <p v-else class="empty">Nothing to do yet.</p>
  </DemoCard>
</template>

<style scoped>
ul {
  overflow-y: auto;
}

li,
label {
  display: flex;
  align-items: center;
  gap: 0.7rem;
}

li {
  padding: 0 0.3rem;
}

li + li {
  border-top: 1px solid var(--line);
}

label {
  flex: 1;
  padding: 0.65rem 0;
  overflow-wrap: anywhere;
  cursor: pointer;
}

label.done {
  color: var(--muted);
  text-decoration: line-through;
}

input[type="checkbox"] {
  flex: none;
  width: 1.15rem;
  height: 1.15rem;
  margin: 0;
  accent-color: var(--accent);
}
</style>
