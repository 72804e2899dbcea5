export default {
  compatibilityDate: "2026-01-01",
  telemetry: false,
  modules: ["@patchbay/vue/nuxt"],
  patchbay: {
    connections: {
      public: {},
      private: { dialect: "jsonRpc", namespace: "/private", autoConnect: false },
    },
    optionsApi: true,
  },
};
