<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from "vue";
import { call, onConnected, onEvent, status } from "../connection";
import { displayName } from "../displayName";
import { attempt } from "../notice";
import type { Attendee, Message } from "../protocol";
import ChatMessage from "./ChatMessage.vue";
import DemoCard from "./DemoCard.vue";
import OnlineUsers from "./OnlineUsers.vue";
import TextForm from "./TextForm.vue";

const MESSAGES_KEPT = 200;

const messages = ref<Message[]>([]);
const present = ref<Attendee[]>([]);
const online = computed(() => [...new Set(present.value.map(({ user }) => user))]);
const log = useTemplateRef<HTMLElement>("log");

onEvent("presence:list", ({ clients }) => {
  present.value = clients;
});
onEvent("presence:join", ({ client }) => {
  present.value.push(client);
});
onEvent("presence:leave", ({ client }) => {
  present.value = present.value.filter(({ id }) => id !== client.id);
});
onEvent("chat", (message) => {
  include([message]);
});
onConnected(() => attempt(loadHistory()));
watch(status, (now) => {
  if (now !== "connected") {
    present.value = [];
  }
});

async function loadHistory() {
  messages.value = [];
  include(await call("chat:history"));
}

// A message said while the history is on its way can arrive in both.
function include(arrived: Message[]) {
  const byId = new Map([...messages.value, ...arrived].map((message) => [message.id, message]));
  messages.value = [...byId.values()].sort((a, b) => a.id - b.id).slice(-MESSAGES_KEPT);
}

function say(text: string) {
  log.value?.scrollTo({ top: log.value.scrollHeight });
  return call("chat:say", text);
}
</script>

<template>
  <DemoCard title="Chat" :summary="`${online.length} online`">
    <OnlineUsers :names="online" />
    <div ref="log" class="log" role="log" aria-label="Messages">
      <p v-if="messages.length === 0" class="empty">No messages yet. Say hello.</p>
      <div class="messages">
        <ChatMessage
          v-for="message in messages"
          :key="message.id"
          :message="message"
          :own="message.author === displayName"
        />
      </div>
    </div>
    <TextForm label="Your message" action="Send" :send="say" />
  </DemoCard>
</template>

<style scoped>
/* A reversed column scrolls from its end, so the newest message stays in view without a script. */
.log {
  display: flex;
  flex: 1;
  flex-direction: column-reverse;
  border-top: 1px solid var(--line);
  overflow-y: auto;
}

.messages {
  display: grid;
  gap: 0.7rem;
  padding-top: 0.9rem;
}
</style>
