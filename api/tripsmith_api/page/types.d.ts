// The page's own state. `Api` is derived from the service's schemas. Only tsc reads this file.

type Break = Api.Break & { name: string };
type Day = Api.PlannedDay;
type Stop = Api.Stop;
type Visit = Stop & { id: string };
type Skipped = Api.Skipped;
type Remedy = Api.Remedy;
type Result = Api.Result;
/** A trip as the server has it. */
type Saved = With<Api.Trip, { request: Trip; edit?: Api.Edit }>;
/** With a `trip`, it is that trip's copy. */
type Catalog = With<Api.CatalogSummary, { own?: boolean; region?: Api.Region | null }> & {
  places?: Place[];
  hotels?: Place[];
  notes?: string[];
  trip?: string;
  matched_in?: string | null;
  matches?: Match[];
};
/** Null or undefined empties a field. */
type Patch<Whole> = { [Name in keyof Whole]?: Whole[Name] | null };
type With<Base, Own> = Omit<Base, keyof Own> & Own;

interface Spot {
  id: string;
  name?: string;
  lat?: number | null;
  lon?: number | null;
}

/** A catalog's row, a request's place or a result's. */
type Place = With<
  Partial<Api.FoundPlace>,
  Spot &
    Partial<Pick<Stop, "cost" | "to" | "rating" | "note" | "url" | "metadata">> & {
      kind?: string;
      meal?: string | string[] | null;
      after?: string[];
    }
>;

type Match = With<Api.RowMatch, { place: Place; candidates: Place[] }>;
type Ride = With<Api.Ride, { from: string | Spot; to: string | Spot }>;
type DayRequest = With<
  Api.Day,
  { travel?: { mode?: string }; from?: string | Spot; to?: string | Spot }
>;

/** A request, with every place as an object. */
type Trip = With<
  Api.Request,
  {
    hotel?: string | Spot;
    hotels?: (string | Spot)[];
    places: Place[];
    days?: number | DayRequest[];
    breaks?: Break[];
    rides?: Ride[];
    pace?: string | null;
    weekday?: string;
    coverage?: string;
    travel?: { mode?: string };
    weights?: Record<string, number>;
    solver?: With<Api.Solver, { algorithm?: string }>;
  }
>;

/** `pointer` is a JSON Pointer into the request, but with a place's id where its index would be. */
interface Fault {
  pointer: string;
  detail?: string;
  cause: string;
  request_pointer?: string | null;
  id?: string | null;
}

interface About {
  /** Says what was done, for a draft and for as long as the edit waits. */
  done?: string;
  /** The place that it is about. */
  id?: string;
  /** A draft takes it only if the server finds no fault with it. */
  isChecked?: boolean;
  revision?: object;
  /** The only version that it makes sense for. */
  basis?: number;
}

/** `change` names a function of edits.js. `restore` is a version to go back to. */
type Edit = About & { change?: string; given?: unknown[]; restore?: number };
type Queued = Edit & { key: string; trip: string };

/** As the last release kept a trip. */
interface HeldTrip {
  key: string;
  /** Its latest jobs, the current one last. */
  jobs: string[];
  sharedJob?: string;
  name: string;
  trip: Trip;
  cause?: string;
}

/** What a search box holds, and what was found for it. */
interface Search {
  query: string;
  tag: string;
  places: Place[] | null;
  advice: string;
}

/** A form's `fields` are those that were changed in it. */
type Dialog =
  | { kind: "place"; place: Place; fields: Patch<Place>; isNew: boolean; faults: Fault[] }
  | { kind: "day"; number: number; fields: Patch<DayRequest>; faults: Fault[] }
  | { kind: "ride"; ride?: Ride; fields: Patch<Ride>; faults: Fault[] }
  | { kind: "share" | "export"; message: string }
  | { kind: "trips"; trips: Api.TripSummary[] | null; cursor: string | null }
  | { kind: "confirm"; title: string; text: string; label: string; act: () => unknown };

interface State {
  settings: {
    tile_url: string;
    tile_attribution: string;
    day_colours: string[];
    defaults?: Defaults;
  };
  client: { name: string; has_key: boolean; is_shared: boolean };
  isReady: boolean;
  view: "trip" | "places" | "plan";
  catalogs: Catalog[];
  brokenCatalogs: { name: string; detail: string }[];
  catalog: Catalog | null;
  tags: string[];
  upload: { file: File; hints: Record<string, string>; isBusy: boolean; error: string } | null;
  /** The request as the person has left it. */
  trip: Trip;
  /** Null for a draft. */
  saved: Saved | null;
  /** Its plan, or the best so far of a long search. */
  result: Result | null;
  unsent: Queued[];
  isCreating: boolean;
  /** How far a long search has come. */
  fraction: number | null;
  faults: Fault[];
  notice: { text: string; isError?: boolean; isOfEdit?: boolean; undo?: () => unknown } | null;
  search: Search;
  /** The open picker of a hotel or of a day's end. */
  picker: (Search & { pointer: string }) | null;
  /** While a click on the map is awaited. */
  pointing: { what: string; pick: (place: Place) => void } | null;
  shownDay: number | null;
  selected: string | null;
  showsAllLeftOut: boolean;
  showsAllIdeas: boolean;
  /** On a phone, where the map has only the top of the screen. */
  isMapLarge: boolean;
  dialog: Dialog | null;
  outage: string;
  keyPrompt: { wasRefused: boolean; submit: (key: string) => void } | null;
}

interface View {
  tag: string;
  // biome-ignore lint/suspicious/noExplicitAny: attributes, handlers and styles are of every type.
  props: Record<string, any>;
  children: Child[];
}

type Child = View | string | number | boolean | null | undefined | Child[];

type InputChange = Event & { target: HTMLInputElement };

interface Defaults {
  pace: string;
  /** Lunch, which a trip has unless it says otherwise, and dinner. */
  meals: Break[];
  suggested_per_day: number;
}
