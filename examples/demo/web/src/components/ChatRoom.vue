<script setup lang="ts">
import { ref, useTemplateRef, watch } from "vue";
import { call, onConnected, onEvent, status } from "../connection";
import { displayName } from "../displayName";
import { attempt } from "../notice";
import type { Message } from "../protocol";
import ChatMessage from "./ChatMessage.vue";
import DemoCard from "./DemoCard.vue";
import OnlineUsers from "./OnlineUsers.vue";
import TextForm from "./TextForm.vue";

const MESSAGES_KEPT = 200;
const NEAR_END_PIXELS = 40;

const messages = ref<Message[]>([]);
const online = ref<string[]>([]);
const log = useTemplateRef<HTMLElement>("log");
let followsNewest = true;

onEvent("online", (names) => {
  online.value = names;
});
onEvent("chat:said", (message) => {
  include([message]);
});
onConnected(() => attempt(loadHistory()));
watch(status, (now) => {
  if (now !== "connected") {
    online.value = [];
  }
});
watch(messages, scrollToNewest, { flush: "post" });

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
  followsNewest = true;
  return call("chat:say", text);
}

// Someone who has scrolled up to read should not be pulled back down.
function noteScrollPosition(event: Event) {
  const { scrollHeight, scrollTop, clientHeight } = event.target as HTMLElement;
  followsNewest = scrollHeight - scrollTop - clientHeight < NEAR_END_PIXELS;
}

function scrollToNewest() {
  if (followsNewest) {
    log.value?.scrollTo({ top: log.value.scrollHeight });
  }
}
</script>

<template>
  <DemoCard title="Chat" :summary="`${online.length} online`">
    <OnlineUsers :names="online" />
    <div ref="log" class="log" role="log" aria-label="Messages" @scroll="noteScrollPosition">
      <ChatMessage
        v-for="message in messages"
        :key="message.id"
        :message="message"
        :own="message.author === displayName"
      />
      <p v-if="messages.length === 0" class="empty">No messages yet. Say hello.</p>
    </div>
    <TextForm label="Your message" action="Send" :send="say" />
  </DemoCard>
</template>

<style scoped>
.log {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 0.7rem;
  padding-top: 0.9rem;
  border-top: 1px solid var(--line);
  overflow-y: auto;
}

.log > :first-child {
  margin-top: auto;
}
</style>
