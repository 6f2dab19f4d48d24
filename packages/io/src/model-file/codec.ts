import {
  BasisStatus,
  type EdgeProjection,
  InputError,
  type Model,
  type Projection,
} from "@lpfold/core";
import { strFromU8 } from "fflate";
import { type Limits, limitsOf, overLimit } from "../options.js";
import { checkSeal, isZip, MANIFEST, pack, startsLikeModel, unpackEntries } from "./archive.js";
import {
  checkManifest,
  type EdgeShape,
  FORMAT,
  formatManifest,
  type Manifest,
  VERSION,
} from "./manifest.js";
import { decodeNpy, encodeNpy, type NpyArray, type NpyType } from "./npy.js";
import { readStarts, storeStarts } from "./starts.js";

/** The options of `decodeModel`. */
export interface DecodeOptions {
  /** The name by which messages call the input. */
  readonly file?: string;
  readonly limits?: Partial<Limits>;
}

type Entries = Partial<Record<string, Uint8Array>>;

function parseJson(bytes: Uint8Array | undefined): unknown {
  try {
    return bytes && JSON.parse(strFromU8(bytes));
  } catch {
    return undefined;
  }
}

function allFinite(values: NpyArray<NpyType>): boolean {
  if (values instanceof Uint8Array || values instanceof Int32Array) return true;
  for (let p = 0; p < values.length; p++) if (values[p] - values[p] !== 0) return false;
  return true;
}

/** Builds the model from checked parts. `refuse` makes the error for the first fault. */
function assemble(json: unknown, entries: Entries, refuse: (fault: string) => Error): Model {
  const manifest = checkManifest(json);
  if (typeof manifest === "string") throw refuse(manifest);
  const {
    method,
    structure,
    projection: shape,
    reducedSolver,
    warmStart,
    starts,
    training,
  } = manifest;
  const [rows, columns] = [structure.rowNames.length, structure.columnNames.length];

  const array = <Type extends NpyType>(
    name: string,
    type: Type,
    sizes: number[],
  ): NpyArray<Type> => {
    const bytes = entries[`${name}.npy`];
    const values = bytes && decodeNpy(type, sizes, bytes);
    if (!values) throw refuse(`${name} must be an array of ${sizes.join(" × ")} ${type}`);
    if (!allFinite(values)) throw refuse(`${name} holds a number that is not finite`);
    return values;
  };
  const basis = (name: string): Uint8Array => {
    const statuses = array(name, "|u1", [columns + rows]);
    if (statuses.some((status) => status > BasisStatus.free))
      throw refuse(`${name} has an unknown status`);
    const basic = statuses.filter((status) => status === BasisStatus.basic).length;
    if (basic !== rows) throw refuse(`${name} has ${basic} basic variables for ${rows} rows`);
    return statuses;
  };
  const edges = ({ kept: size, start }: EdgeShape): EdgeProjection => {
    const kept = array("kept", "<i4", [size]);
    if (!kept.every((each, k) => each > (kept[k - 1] ?? -1) && each < columns + rows)) {
      throw refuse("kept must hold ascending numbers of variables");
    }
    return { kind: "edges", basis: basis("basis"), kept, ...(start && { start }) };
  };
  const projection = (): Projection => {
    if (shape.kind === "none") return shape;
    if (shape.kind === "edges") return edges(shape);
    const { kind, k } = shape;
    if (kind === "hull") {
      const guard = shape.guard && {
        center: array("center", "<f8", [columns]),
        scale: array("scale", "<f8", [columns]),
        edges: edges(shape.guard),
      };
      return { kind, k, points: array("points", "<f8", [k, columns]), ...(guard && { guard }) };
    }
    const directions = array("directions", "<f8", [k, columns]);
    return { kind, k, origin: array("origin", "<f8", [columns]), directions };
  };

  return {
    method,
    structure,
    projection: projection(),
    ...(reducedSolver && { reducedSolver }),
    warmStart: {
      algorithm: warmStart.algorithm,
      basis: warmStart.basis ? basis("warm_basis") : null,
    },
    ...(starts && { starts: readStarts(starts, columns, columns + rows, array, refuse) }),
    mean: array("mean", "<f8", [columns]),
    training,
  };
}

/** Adds a projection's arrays to the archive's entries, and gives its part of the manifest. */
function storeProjection(
  projection: Projection,
  columns: number,
  entries: Entries,
): Manifest["projection"] {
  const storeReals = (name: string, values: Float64Array, sizes = [values.length]): void => {
    entries[`${name}.npy`] = encodeNpy("<f8", sizes, values);
  };
  const storeEdges = ({ basis, kept, start }: EdgeProjection): EdgeShape => {
    entries["basis.npy"] = encodeNpy("|u1", [basis.length], basis);
    entries["kept.npy"] = encodeNpy("<i4", [kept.length], kept);
    return { kept: kept.length, start };
  };
  switch (projection.kind) {
    case "edges":
      return { kind: "edges", ...storeEdges(projection) };
    case "linear":
      storeReals("origin", projection.origin);
      storeReals("directions", projection.directions, [projection.k, columns]);
      return { kind: "linear", k: projection.k };
    case "hull": {
      const { k, points, guard } = projection;
      storeReals("points", points, [k, columns]);
      if (!guard) return { kind: "hull", k };
      storeReals("center", guard.center);
      storeReals("scale", guard.scale);
      return { kind: "hull", k, guard: storeEdges(guard.edges) };
    }
    default:
      return projection;
  }
}

/** The bytes of a model file. A model that `decodeModel` would refuse is refused here. */
export function encodeModel(model: Model): Uint8Array {
  const { method, projection, warmStart, mean, training } = model;
  const { rowNames, columnNames } = model.structure;
  const arrays: Record<string, Uint8Array> = { "mean.npy": encodeNpy("<f8", [mean.length], mean) };
  if (warmStart.basis) {
    arrays["warm_basis.npy"] = encodeNpy("|u1", [warmStart.basis.length], warmStart.basis);
  }
  const manifest = formatManifest({
    method,
    structure: { rowNames, columnNames },
    projection: storeProjection(projection, columnNames.length, arrays),
    reducedSolver: model.reducedSolver,
    warmStart: { algorithm: warmStart.algorithm, basis: warmStart.basis !== null },
    starts: model.starts && storeStarts(model.starts, columnNames.length + rowNames.length, arrays),
    training,
  });
  assemble(
    JSON.parse(manifest),
    arrays,
    (fault) => new InputError(`the model is not valid: ${fault}`),
  );
  return pack(manifest, arrays);
}

/** Reads a model file. A cut, altered, newer or foreign one gets an `InputError` with the reason. */
export function decodeModel(bytes: Uint8Array, options: DecodeOptions = {}): Model {
  const place = { file: options.file };
  const limits = limitsOf(options);
  const refuse = (reason: string): InputError => new InputError(reason, place);
  const unzip = (wanted: (name: string) => boolean): Entries | undefined => {
    const entries = unpackEntries(bytes, wanted, limits.unpackedBytes);
    if (entries === "too large") throw overLimit("unpackedBytes", limits, place);
    return entries === "unreadable" ? undefined : entries;
  };
  if (bytes.length > limits.fileBytes) throw overLimit("fileBytes", limits, place);
  if (bytes.length === 0) throw refuse("the file is empty, not an lpfold model");
  const seal = checkSeal(bytes);
  const altered = "the model file is damaged or was altered: its checksum does not match";
  if (seal === "broken") throw refuse(`${altered}; learn the model again`);
  if (!isZip(bytes)) throw refuse("this is not an lpfold model file");

  // The version is looked at before a missing checksum, which a later format may keep elsewhere.
  const first = unzip((name) => name === MANIFEST);
  if (!first) throw refuse("the model file is cut off or damaged; copy or learn it again");
  const json = parseJson(first[MANIFEST]);
  const { format, version } = (json ?? {}) as { format?: unknown; version?: unknown };
  if (format !== FORMAT) throw refuse("this zip archive is not an lpfold model file");
  if (typeof version === "number" && version > VERSION) {
    const reason = `the model file has version ${version}, from a newer lpfold`;
    throw refuse(`${reason}; this one reads up to version ${VERSION}, so upgrade it`);
  }
  if (seal === "absent")
    throw refuse("the model file was cut off or altered: its checksum is missing");
  const invalid = (fault: string): InputError => refuse(`the model file is not valid: ${fault}`);
  if (version !== 1 && version !== VERSION) throw invalid("it has no known version");
  return assemble(json, unzip((name) => name.endsWith(".npy")) ?? {}, invalid);
}

/** Whether the bytes start like a model file. The first 64 are enough. */
export function isModel(bytes: Uint8Array): boolean {
  return startsLikeModel(bytes);
}
