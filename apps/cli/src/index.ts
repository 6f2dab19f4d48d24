export * from "@lpfold/open";
