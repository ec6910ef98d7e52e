export default {
  plugins: ["macro-rules/prettier"],
  printWidth: 100,
};
