<script setup lang="ts">
import { computed } from "vue";
import type { Message } from "../api";
import UserAvatar from "./UserAvatar.vue";

const { message } = defineProps<{ message: Message; own: boolean }>();

const time = computed(() => new Date(message.at).toLocaleTimeString([], { timeStyle: "short" }));
</script>

<template>
  <article :class="{ own }">
    <UserAvatar :name="message.author" />
    <div class="content">
      <p class="byline">
        <b>{{ message.author }}</b>
        <time :datetime="message.at">{{ time }}</time>
      </p>
      <p class="bubble">{{ message.text }}</p>
    </div>
  </article>
</template>

<style scoped>
article {
  display: flex;
  align-items: flex-end;
  gap: 0.5rem;
}

.content {
  display: grid;
  justify-items: start;
  gap: 0.2rem;
  max-width: 80%;
}

.byline {
  display: flex;
  gap: 0.45rem;
  padding: 0 0.3rem;
  color: var(--muted);
  font-size: 0.77rem;
}

b {
  font-weight: 600;
}

.bubble {
  padding: 0.5rem 0.85rem;
  border-radius: 1rem 1rem 1rem 0.3rem;
  background: var(--inset);
  overflow-wrap: anywhere;
}

.own {
  flex-direction: row-reverse;
}

.own .content {
  justify-items: end;
}

.own .bubble {
  border-radius: 1rem 1rem 0.3rem;
  background: var(--accent);
  color: #ffffff;
}
</style>
