// What Binding/Builtins.cs gives the files of this folder: the module "clapper".
export * from "clapper";
