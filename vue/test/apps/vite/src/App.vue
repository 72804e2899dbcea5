<script setup lang="ts">
import { useTopic } from "@patchbay/vue";

const { data: todos } = useTopic("todos");
</script>

<template>
  <button @click="$socket.call('todos:add', 'milk')">Add</button>
  <p v-for="todo in todos" :key="todo.id">{{ todo.text.toUpperCase() }}</p>
</template>
