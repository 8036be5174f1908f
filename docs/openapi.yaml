openapi: 3.0.3
info:
  title: Sunconic
  version: 0.2.0
  description: 'Reflectances and their uncertainties are fractions. Send `Authorization:
    Token KEY`. What you may not see is 404.'
paths:
  /api/v1/campaigns/:
    get:
      operationId: list_campaigns
      description: The campaigns that the caller coordinates or takes part in, newest
        first.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      tags:
      - campaigns
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCampaignList'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: create_campaign
      description: |-
        Set up a draft with its samples, conditions and labs: all of it, or nothing.

        A refusal names an item by its place in its list, from 0.
      tags:
      - campaigns
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewCampaignRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CreatedPlan'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/campaigns/{slug}/:
    get:
      operationId: get_campaign
      description: The campaign's plan, the entries of the caller's lab, and for a
        coordinator the labs.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - campaigns
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: delete_campaign
      description: Delete a campaign that was never published, with all of its data.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - campaigns
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The campaign's state does not allow it. `detail` says why.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/batches/:
    post:
      operationId: upload_batch
      description: |-
        Upload many files. Each series is described by its header, title and file name, then by
        the fields given for all, then by `rows`. Those that are complete are stored, and the
        others say what they lack. 201 if any was stored. Sending the same again stores nothing.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - spectra
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/BatchRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BatchOutcome'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BatchOutcome'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/campaigns/{slug}/close/:
    post:
      operationId: close_campaign
      description: End the uploads and start the review, in which labs see each other's
        values.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - campaigns
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          description: ''
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The campaign's state does not allow it. `detail` says why.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/comparison/:
    get:
      operationId: get_comparison
      description: |-
        Each lab's value and the consensus, for every sample and condition.

        Open to coordinators, and to the labs once the campaign is closed.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: version
        schema:
          type: integer
        description: A published version.
      tags:
      - comparisons
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/field-reflectance/:
    get:
      operationId: get_entry_field_reflectance
      description: |-
        The effective reflectance over a year in a field, and the angle-weighted mean.

        A new field without files is answered within the request. One with a layout or a weather
        file, or any while the site is busy, first gets a 202; 429 means that the queue is full.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - field reflectance of own results
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldReflectance'
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/field-reflectance/heliostats/:
    get:
      operationId: get_entry_field_heliostats
      description: Each heliostat's effective reflectance and angle-weighted mean,
        in the layout's order.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - field reflectance of own results
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/field-reflectance/months/:
    get:
      operationId: get_entry_field_months
      description: The effective reflectance and the angle-weighted mean of each month.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - field reflectance of own results
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldMonths'
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/field-reflectance/sam/:
    get:
      operationId: get_entry_field_sam
      description: The inputs of SAM that hold the effective reflectance. Read the
        `note` before use.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - field reflectance of own results
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SamInputs'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/field-reflectance/soltrace/:
    get:
      operationId: get_entry_field_soltrace
      description: |-
        The clean mirror's reflectance against incidence angle in mrad, with no header.

        It is averaged over the field's acceptance angles. SolTrace loads `soltrace-optics/` instead.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - field reflectance of own results
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/field-reflectance/soltrace-optics/:
    get:
      operationId: get_entry_field_soltrace_optics
      description: An optics file that SolTrace loads, with the effective reflectance
        by incidence angle.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - json
          - opt
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - field reflectance of own results
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            text/plain:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/fits/:
    get:
      operationId: get_entry_fits
      description: |-
        An entry's values for a sample, what is missing, and the fits.

        The first request starts the comparison of models. Ask again while `status` is `pending`.
      parameters:
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - fits
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Modelling'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/fits.csv:
    get:
      operationId: get_entry_fits_csv
      description: The parameters of the fits so far, with standard uncertainties.
      parameters:
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - fits
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/spectra/:
    get:
      operationId: get_entry_spectra
      description: The spectrum behind each solar-weighted value of an entry, measured
        or modelled.
      parameters:
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - fits
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResultSpectra'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/entries/{entry}/samples/{sample}/spectra.csv:
    get:
      operationId: get_entry_spectra_csv
      description: 'The spectrum behind each value: one row for each condition and
        wavelength.'
      parameters:
      - in: path
        name: entry
        schema:
          type: string
        required: true
      - in: path
        name: sample
        schema:
          type: string
        required: true
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - fits
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/labs/:
    post:
      operationId: add_lab
      description: Add a lab to a draft or an open campaign.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - campaigns
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewLabRequest'
          application/x-www-form-urlencoded:
            schema:
              $ref: '#/components/schemas/NewLabRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewLabRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AddedLab'
          description: ''
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The campaign's state does not allow it. `detail` says why.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/campaigns/{slug}/open/:
    post:
      operationId: open_campaign
      description: Open a draft for uploads. Its method is locked from then on.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - campaigns
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          description: ''
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The campaign's state does not allow it. `detail` says why.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/publications/:
    get:
      operationId: list_publications
      description: A campaign's published versions, newest first, with the files that
        you may fetch.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - publications
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedPublishedVersionList'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/publications/{version}/files/{name}:
    get:
      operationId: get_publication_file
      description: One file of a version. A lab's sheet is open to that lab and to
        the coordinators.
      parameters:
      - in: path
        name: name
        schema:
          type: string
        required: true
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: path
        name: version
        schema:
          type: integer
        required: true
      tags:
      - publications
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
            application/zip:
              schema:
                type: string
                format: binary
          description: ''
        '409':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: The file is not ready. `detail` says why.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/campaigns/{slug}/publish/:
    post:
      operationId: publish_campaign
      description: |-
        Publish a campaign that is in review, as its next version. This cannot be undone.

        While results are being computed, the answer is 409 with `Retry-After`.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - campaigns
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PublishRequest'
          application/x-www-form-urlencoded:
            schema:
              $ref: '#/components/schemas/PublishRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/PublishRequest'
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PublishedVersion'
          description: ''
        '409':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: It cannot be yet. `detail` says why.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/campaigns/{slug}/reference-mirrors/:
    get:
      operationId: list_reference_mirrors
      description: |-
        The reference mirrors of the caller's lab, or of the `lab` that a coordinator names.

        A coordinator sees those that were registered or used in this campaign.
      parameters:
      - in: query
        name: lab
        schema:
          type: string
        description: The name or code of one lab.
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - spectra
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedMirrorList'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: register_reference_mirror
      description: Register a mirror's certificate. Uploads then name it as their
        `reference`.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - spectra
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewMirrorRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Mirror'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/campaigns/{slug}/results/:
    get:
      operationId: list_results
      description: |-
        The values reported without a spectrum that the caller may see, newest first. Replaced
        and withdrawn ones are among them: see `is_current`.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - results
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedReportedValueList'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: report_results
      description: |-
        Report a table of values. Repeated rows are replicates. The fields give what the table
        lacks, and the plan gives what it leaves no choice about. The values replace an entry's
        earlier ones of the same sample, specimen and setting. The same again gives 200. A bad
        table names its line, and stores nothing for any lab.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - results
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ResultsTableRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResultsOutcome'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResultsOutcome'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/campaigns/{slug}/results/{value_id}/withdrawal/:
    post:
      operationId: withdraw_result
      description: Stop one reported value from counting. It stays on record. Safe
        to repeat.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: path
        name: value_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - results
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ValueWithdrawalRequest'
          application/x-www-form-urlencoded:
            schema:
              $ref: '#/components/schemas/ValueWithdrawalRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ValueWithdrawalRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReportedValue'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/campaigns/{slug}/spectra/:
    get:
      operationId: list_spectra
      description: The campaign's spectra that the caller may see, newest first.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - spectra
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSpectrumList'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: upload_spectrum
      description: |-
        Upload one spectrum. The same bytes and fields again give 200 and the same `id`.

        A coordinator names the `lab` that it is from.
      parameters:
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - spectra
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Spectrum'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Spectrum'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/field-files/:
    get:
      operationId: list_field_files
      description: |-
        Your layouts and weather files. Give an `id` as `layout` or `weather`.

        An upload needs no account. It is then in no list, serves whoever has its id, and expires.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      tags:
      - sites and files
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedFieldFileList'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: upload_field_file
      description: |-
        Your layouts and weather files. Give an `id` as `layout` or `weather`.

        An upload needs no account. It is then in no list, serves whoever has its id, and expires.
      tags:
      - sites and files
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FieldFileRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldFile'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/field-files/{file_id}/:
    get:
      operationId: get_field_file
      description: One of your layouts or weather files.
      parameters:
      - in: path
        name: file_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - sites and files
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldFile'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: delete_field_file
      description: One of your layouts or weather files.
      parameters:
      - in: path
        name: file_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - sites and files
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/field-files/{file_id}/file/:
    get:
      operationId: download_field_file
      description: The uploaded bytes, for their owner alone.
      parameters:
      - in: path
        name: file_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - sites and files
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/fits/{fit_id}/:
    get:
      operationId: get_fit
      description: A fit, with data and model at each setting. New spectra give fits
        with new ids.
      parameters:
      - in: path
        name: fit_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - fits
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FitDetail'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/:
    get:
      operationId: list_materials
      description: The published samples, each in its latest version. CSV has a row
        a value, unpaged.
      parameters:
      - in: query
        name: campaign
        schema:
          type: string
          maxLength: 50
        description: A campaign's slug.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - silvered-glass
          - coated-glass
          - silvered-polymer
          - aluminium
          - collector-cover
          - other
        description: Type.
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: search
        schema:
          type: string
          maxLength: 100
        description: Search.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedMaterialList'
            text/csv:
              schema:
                type: string
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/{slug}/:
    get:
      operationId: get_material
      description: One version of a material's values and surface, and the list of
        its versions.
      parameters:
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
          maximum: 9999
        description: Version of the publication. By default the latest.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MaterialWithVersions'
            text/csv:
              schema:
                type: string
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/{slug}/field-reflectance/:
    get:
      operationId: get_field_reflectance
      description: |-
        The effective reflectance over a year in a field, and the angle-weighted mean.

        A new field without files is answered within the request. One with a layout or a weather
        file, or any while the site is busy, first gets a 202; 429 means that the queue is full.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
          maximum: 9999
        description: Version of the publication. By default the latest.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldReflectance'
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/{slug}/field-reflectance/heliostats/:
    get:
      operationId: get_field_heliostats
      description: Each heliostat's effective reflectance and angle-weighted mean,
        in the layout's order.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
          maximum: 9999
        description: Version of the publication. By default the latest.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/{slug}/field-reflectance/months/:
    get:
      operationId: get_field_months
      description: The effective reflectance and the angle-weighted mean of each month.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
          maximum: 9999
        description: Version of the publication. By default the latest.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldMonths'
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/{slug}/field-reflectance/sam/:
    get:
      operationId: get_field_sam
      description: The inputs of SAM that hold the effective reflectance. Read the
        `note` before use.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
          maximum: 9999
        description: Version of the publication. By default the latest.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SamInputs'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/{slug}/field-reflectance/soltrace/:
    get:
      operationId: get_field_soltrace
      description: |-
        The clean mirror's reflectance against incidence angle in mrad, with no header.

        It is averaged over the field's acceptance angles. SolTrace loads `soltrace-optics/` instead.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
          maximum: 9999
        description: Version of the publication. By default the latest.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/materials/{slug}/field-reflectance/soltrace-optics/:
    get:
      operationId: get_field_soltrace_optics
      description: An optics file that SolTrace loads, with the effective reflectance
        by incidence angle.
      parameters:
      - in: query
        name: absorber_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Absorber radius, m. The tube's outer radius.
      - in: query
        name: aim_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aim height, m. Above the tower's foot.
      - in: query
        name: altitude
        schema:
          type: number
          minimum: -500
          maximum: 9000
        description: Altitude, m.
      - in: query
        name: aperture
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Aperture width, m.
      - in: query
        name: axis_azimuth
        schema:
          type: number
          minimum: -360
          maximum: 360
        description: Axis azimuth, °. 0 is north-south, 90 east-west.
      - in: query
        name: cleanliness
        schema:
          type: number
          minimum: 0
          maximum: 1
        description: Cleanliness. Soiled over clean reflectance, as a fraction. By
          default the mirrors are clean.
      - in: query
        name: cleanliness_angle
        schema:
          type: number
          minimum: 0
          maximum: 80
        description: Angle of that reading, °. The reflectometer's incidence angle.
          By default 15.
      - in: query
        name: collector
        schema:
          type: string
          enum:
          - eurotrough
          - trough
          - fresnel
          - north
          - south
          - surround
          - layout
        description: Collector.
        required: true
      - in: query
        name: field_radius
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Field radius, m. By default 7.5 aim heights.
      - in: query
        name: focal_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Focal length, m.
      - in: query
        name: format
        schema:
          type: string
          enum:
          - json
          - opt
      - in: query
        name: heliostat_height
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat height, m. By default its width.
      - in: query
        name: heliostat_width
        schema:
          type: number
          minimum: 0.001
          maximum: 100
        description: Heliostat width, m. By default 3/4 of the receiver's, up to 12
          m.
      - in: query
        name: latitude
        schema:
          type: number
          minimum: -90
          maximum: 90
        description: Latitude, °. South is negative.
      - in: query
        name: layout
        schema:
          type: string
          format: uuid
        description: Layout.
      - in: query
        name: longitude
        schema:
          type: number
          minimum: -180
          maximum: 180
        description: Longitude, °. West is negative.
      - in: query
        name: receiver_height
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver height, m. Above the mirrors.
      - in: query
        name: receiver_length
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver length, m. Bottom to top; by default its width.
      - in: query
        name: receiver_shape
        schema:
          type: string
          enum:
          - flat
          - cylinder
        description: Receiver shape. By default flat, but a cylinder in a surround
          field.
      - in: query
        name: receiver_size
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Receiver width, m.
      - in: query
        name: receiver_tilt
        schema:
          type: number
          minimum: 0
          maximum: 90
        description: Receiver tilt, °. Down, of a flat one; by default 0.
      - in: query
        name: row_pitch
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row pitch, m. From one row's middle to the next.
      - in: query
        name: row_width
        schema:
          type: number
          minimum: 0.001
          maximum: 10000
        description: Row width, m. By default 3/4 of the pitch.
      - in: query
        name: rows
        schema:
          type: integer
          minimum: 1
          maximum: 200
        description: Mirror rows.
      - in: query
        name: shape_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Shape error, mrad. Of the reflected ray. Both add to the slope
          error.
      - in: query
        name: site
        schema:
          type: string
          format: uuid
        description: Saved site.
      - in: query
        name: slope_error
        schema:
          type: number
          minimum: 0
          maximum: 50
        description: Slope error, mrad. Of the mirror's normal, per axis. By default
          2.5 for a trough, 2.5 for linear Fresnel and 1.5 for a tower.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      - in: query
        name: tracking_error
        schema:
          type: number
          minimum: 0
          maximum: 100
        description: Tracking error, mrad. Of the reflected ray.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
          maximum: 9999
        description: Version of the publication. By default the latest.
      - in: query
        name: weather
        schema:
          type: string
          format: uuid
        description: Weather file.
      - in: query
        name: weighting
        schema:
          type: string
          enum:
          - energy
          - dni
          - time
        description: Weighted by.
      tags:
      - materials
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldPending'
          description: ''
        '304':
          description: It still has the ETag in `If-None-Match`.
        '200':
          content:
            text/plain:
              schema:
                type: string
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/modifier/:
    post:
      operationId: fit_modifier
      description: Fit a collector's incidence angle modifier to its reflectance.
        Nothing is stored.
      tags:
      - collectors
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ModifierQueryRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ModifierQueryRequest'
      security:
      - tokenAuth: []
      - cookieAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Modifier'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/sites/:
    get:
      operationId: list_sites
      description: Your saved sites. Give an `id` as `site`, in place of coordinates.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      tags:
      - sites and files
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSiteList'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: save_site
      description: Your saved sites. Give an `id` as `site`, in place of coordinates.
      tags:
      - sites and files
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SiteRequest'
          application/x-www-form-urlencoded:
            schema:
              $ref: '#/components/schemas/SiteRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/SiteRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Site'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
  /api/v1/sites/{site_id}/:
    get:
      operationId: get_site
      description: One of your saved sites.
      parameters:
      - in: path
        name: site_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - sites and files
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Site'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: delete_site
      description: One of your saved sites.
      parameters:
      - in: path
        name: site_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - sites and files
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/spectra/{spectrum_id}/:
    get:
      operationId: get_spectrum
      description: A spectrum and its results. Ask again while `status` is `pending`.
      parameters:
      - in: path
        name: spectrum_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - spectra
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Spectrum'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/spectra/{spectrum_id}/file/:
    get:
      operationId: get_spectrum_file
      description: The bytes as they were uploaded.
      parameters:
      - in: query
        name: input
        schema:
          type: string
          enum:
          - full
          - reference
          - scan
          - zero
        description: For an input that made it absolute.
      - in: path
        name: spectrum_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - spectra
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/spectra/{spectrum_id}/withdrawal/:
    post:
      operationId: withdraw_spectrum
      description: Stop one of the lab's spectra from counting. It stays on record.
        Safe to repeat.
      parameters:
      - in: path
        name: spectrum_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - spectra
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithdrawalRequest'
          application/x-www-form-urlencoded:
            schema:
              $ref: '#/components/schemas/WithdrawalRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/WithdrawalRequest'
        required: true
      security:
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Spectrum'
          description: ''
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/NoToken'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '429':
          $ref: '#/components/responses/TooMany'
        '503':
          $ref: '#/components/responses/Unavailable'
        '411':
          $ref: '#/components/responses/NoLength'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/WrongType'
components:
  schemas:
    AddedLab:
      type: object
      description: A lab as a coordinator sees it, and what adding it assumed or left
        to do.
      properties:
        warnings:
          type: array
          items:
            type: string
        invitations:
          type: array
          items:
            $ref: '#/components/schemas/Invitation'
        name:
          type: string
          description: What an upload gives as `lab`.
        has_account:
          type: boolean
          description: Somebody has joined it.
        taken_out:
          type: boolean
        code:
          type: string
          nullable: true
        model:
          type: string
          nullable: true
          description: That of its entry that counts.
        uncertainty:
          type: number
          format: double
          nullable: true
          description: Of that entry's instrument.
        coverage_factor:
          type: number
          format: double
          nullable: true
        entries:
          type: array
          items:
            $ref: '#/components/schemas/LabEntry'
          nullable: true
      required:
      - code
      - coverage_factor
      - entries
      - has_account
      - invitations
      - model
      - name
      - taken_out
      - uncertainty
      - warnings
    Admission:
      type: object
      description: A coordinator's decision that a modelled value counts although
        two labs have better.
      properties:
        reason:
          type: string
        author:
          type: string
        at:
          type: string
          format: date-time
      required:
      - at
      - author
      - reason
    Advice:
      type: object
      properties:
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
        wavelength_nm:
          type: number
          format: double
          nullable: true
          description: Null for a full spectrum.
        half_width:
          type: number
          format: double
          description: Expected at `widest_deg`, once it is measured.
      required:
      - half_width
      - incidence_deg
      - quantity
      - wavelength_nm
    AxisUnitEnum:
      enum:
      - nm
      - um
      - angstrom
      - 1/cm
      - eV
      type: string
      description: |-
        * `nm` - nm
        * `um` - µm
        * `angstrom` - Å
        * `1/cm` - 1/cm
        * `eV` - eV
    BandEnum:
      enum:
      - uv
      - uva
      - uvb
      type: string
      description: |-
        * `uv` - UV
        * `uva` - UVA
        * `uvb` - UVB
    BatchOutcome:
      type: object
      properties:
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Verdict'
        unread:
          type: array
          items:
            $ref: '#/components/schemas/UnreadFile'
        warnings:
          type: array
          items:
            type: string
          description: What was left out of a list of files.
      required:
      - rows
      - unread
      - warnings
    BatchRequest:
      type: object
      properties:
        value_unit:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/ValueUnitEnum'
          - $ref: '#/components/schemas/NullEnum'
        axis_unit:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/AxisUnitEnum'
          - $ref: '#/components/schemas/NullEnum'
        sample:
          type: string
          nullable: true
          minLength: 1
          description: The sample's code.
          maxLength: 100
        quantity:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/QuantityEnum'
          - $ref: '#/components/schemas/NullEnum'
        incidence_deg:
          type: number
          format: double
          nullable: true
          description: The true angle from the normal.
        acceptance_mrad:
          type: number
          format: double
          nullable: true
          description: Half-angle. Not for hemispherical.
        polarisation:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/PolarisationEnum'
          - $ref: '#/components/schemas/NullEnum'
        replicate:
          type: integer
          maximum: 999
          minimum: 1
          nullable: true
        specimen:
          type: string
          nullable: true
          minLength: 1
          maxLength: 100
        uncertainty:
          type: number
          format: double
          nullable: true
          description: A fraction, with `coverage_factor`. By default the instrument's.
        coverage_factor:
          type: number
          format: double
          nullable: true
        beam_divergence_mrad:
          type: number
          format: double
          nullable: true
        own_solar_weighted:
          type: number
          format: double
          nullable: true
          description: The lab's own figure, to be shown beside the service's.
        reference:
          type: string
          nullable: true
          minLength: 1
          description: 'For a relative scan: the name or id of the lab''s reference
            mirror.'
        zero:
          type: string
          nullable: true
          minLength: 1
          description: 'The 0 % baseline among the batch''s series, as `FILE` or `FILE:
            SERIES`.'
        full:
          type: string
          nullable: true
          minLength: 1
          description: 'The 100 % baseline among the batch''s series, as `FILE` or
            `FILE: SERIES`.'
        files:
          type: array
          items:
            type: string
            format: binary
          description: Up to 100. Send more as a ZIP, whose folders' names are read
            too.
        lab:
          type: string
          nullable: true
          minLength: 1
          description: 'For a coordinator: the name or code of the lab that it is
            sent for.'
        entry:
          type: string
          nullable: true
          minLength: 1
          description: By default the lab's entry that counts.
        rows:
          type: string
          nullable: true
          minLength: 1
          description: A JSON list of objects, each with `file`, optionally `series`
            and `use` (add, replace, replicate, skip), and any of this route's fields
            that describe a spectrum.
        if_existing:
          nullable: true
          description: |-
            For other data of a measurement that is stored. By default it is held back.

            * `replace` - replace
            * `replicate` - replicate
          oneOf:
          - $ref: '#/components/schemas/IfExistingEnum'
          - $ref: '#/components/schemas/NullEnum'
        dry_run:
          type: boolean
          default: false
          description: Store nothing.
      required:
      - files
    BlankEnum:
      enum:
      - ''
    Campaign:
      type: object
      properties:
        slug:
          type: string
          readOnly: true
          pattern: ^[-a-zA-Z0-9_]+$
        title:
          type: string
          readOnly: true
        state:
          allOf:
          - $ref: '#/components/schemas/CampaignState'
          readOnly: true
        deadline:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        time_zone:
          type: string
          readOnly: true
        open_names:
          type: boolean
          readOnly: true
          description: Labs see each other's names.
        is_simulated:
          type: boolean
          readOnly: true
      required:
      - deadline
      - is_simulated
      - open_names
      - slug
      - state
      - time_zone
      - title
    CampaignState:
      enum:
      - draft
      - open
      - review
      - published
      type: string
      description: |-
        * `draft` - Draft
        * `open` - Open
        * `review` - In review
        * `published` - Published
    Cell:
      type: object
      properties:
        sample:
          type: string
        key:
          type: string
        label:
          type: string
        quantity:
          type: string
          description: 'One of the plan''s, or the derived `field`, `effective` or
            `b0`. An effective value here serves to compare labs, and is no number
            for a plant: its uncertainty is the measurements'' part alone, without
            that of the angles that were not measured. The field calculator gives
            a plant''s value with its full uncertainty.'
        incidence_deg:
          type: number
          format: double
          nullable: true
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        wavelength_nm:
          type: number
          format: double
          nullable: true
          description: Null if the value is weighted.
        band:
          description: |-
            The ultraviolet band that it is weighted over. Empty for all sunlight.

            * `uv` - UV
            * `uva` - UVA
            * `uvb` - UVB
          oneOf:
          - $ref: '#/components/schemas/BandEnum'
          - $ref: '#/components/schemas/BlankEnum'
        assigned_value:
          type: number
          format: double
          nullable: true
        standard_uncertainty:
          type: number
          format: double
          nullable: true
        all_lab_value:
          type: number
          format: double
          nullable: true
        standard_deviation:
          type: number
          format: double
          nullable: true
        z_centre:
          type: number
          format: double
          nullable: true
          description: z = (value - z_centre) / sqrt(sigma_pt² + extra_uncertainty²).
        sigma_pt:
          type: number
          format: double
          nullable: true
        extra_uncertainty:
          type: number
          format: double
          description: Standard, from the sample's drift and its specimens' differences.
        specimen_uncertainty:
          type: number
          format: double
          description: The specimens' part of it, s_s.
        consensus:
          type: string
        outcome:
          type: string
        outcome_text:
          type: string
        indicative:
          type: boolean
        caveats:
          type: array
          items:
            type: string
          description: What values within the assigned value rest on.
        warnings:
          type: array
          items:
            type: string
          description: Says if the `robust` consensus shows this one's uncertainty
            to be too small.
        labs_in_consensus:
          type: integer
        labs:
          type: array
          items:
            $ref: '#/components/schemas/LabScore'
      required:
      - acceptance_mrad
      - all_lab_value
      - assigned_value
      - band
      - caveats
      - consensus
      - extra_uncertainty
      - incidence_deg
      - indicative
      - key
      - label
      - labs
      - labs_in_consensus
      - outcome
      - outcome_text
      - quantity
      - sample
      - sigma_pt
      - specimen_uncertainty
      - standard_deviation
      - standard_uncertainty
      - warnings
      - wavelength_nm
      - z_centre
    Change:
      type: object
      properties:
        value:
          type: number
          format: double
        standard_uncertainty:
          type: number
          format: double
          nullable: true
        degrees_of_freedom:
          type: number
          format: double
        interval:
          type: array
          items:
            type: number
            format: double
          nullable: true
          description: Student's, at 95 %.
      required:
      - degrees_of_freedom
      - interval
      - standard_uncertainty
      - value
    ColumnsAreEnum:
      enum:
      - spots
      - samples
      - labs
      type: string
      description: |-
        * `spots` - Spots
        * `samples` - Samples
        * `labs` - Labs
    Comparison:
      type: object
      properties:
        version:
          type: integer
          nullable: true
          description: Null before publication.
        up_to_date:
          type: boolean
          description: False while results are being computed.
        simulated:
          type: boolean
        cells:
          type: array
          items:
            $ref: '#/components/schemas/Cell'
        findings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        homogeneity:
          type: array
          items:
            $ref: '#/components/schemas/Homogeneity'
        specularity:
          type: array
          items:
            $ref: '#/components/schemas/Specularity'
      required:
      - cells
      - findings
      - homogeneity
      - simulated
      - specularity
      - up_to_date
      - version
    Completion:
      type: object
      description: What completing a spectrum added. The value and its uncertainty
        hold it already.
      properties:
        shift:
          type: number
          format: double
        standard_uncertainty:
          type: number
          format: double
      required:
      - shift
      - standard_uncertainty
    ConsensusEnum:
      enum:
      - robust
      - majority
      - algorithm-a
      - paule-mandel
      - dersimonian-laird
      - weighted-mean
      - median
      type: string
      description: |-
        * `robust` - Robust random-effects value
        * `majority` - Paule-Mandel over the consistent majority
        * `algorithm-a` - Algorithm A
        * `paule-mandel` - Paule-Mandel
        * `dersimonian-laird` - DerSimonian-Laird
        * `weighted-mean` - Weighted mean
        * `median` - Median
    Consequence:
      type: object
      properties:
        summary:
          type: string
          description: A few words, such as “Will not count”.
        text:
          type: string
      required:
      - summary
      - text
    CreatedPlan:
      type: object
      properties:
        slug:
          type: string
          readOnly: true
          pattern: ^[-a-zA-Z0-9_]+$
        title:
          type: string
          readOnly: true
        state:
          allOf:
          - $ref: '#/components/schemas/CampaignState'
          readOnly: true
        deadline:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        time_zone:
          type: string
          readOnly: true
        open_names:
          type: boolean
          readOnly: true
          description: Labs see each other's names.
        is_simulated:
          type: boolean
          readOnly: true
        instructions:
          type: string
        method:
          $ref: '#/components/schemas/PlannedMethod'
        samples:
          type: array
          items:
            $ref: '#/components/schemas/PlannedSample'
          readOnly: true
        conditions:
          type: array
          items:
            $ref: '#/components/schemas/PlannedCondition'
        entries:
          type: array
          items:
            $ref: '#/components/schemas/OwnEntry'
          readOnly: true
          description: The caller's own.
        labs:
          type: array
          items:
            $ref: '#/components/schemas/PlannedLab'
          description: For coordinators only.
        warnings:
          type: array
          items:
            type: string
        invitations:
          type: array
          items:
            $ref: '#/components/schemas/Invitation'
      required:
      - conditions
      - deadline
      - entries
      - invitations
      - is_simulated
      - method
      - open_names
      - samples
      - slug
      - state
      - time_zone
      - title
      - warnings
    Doubt:
      type: object
      properties:
        cause:
          type: string
          description: A stable name, such as `step` or `flat`.
        text:
          type: string
        seen:
          type: boolean
          description: The lab has marked it as seen.
      required:
      - cause
      - seen
      - text
    EntryResult:
      type: object
      properties:
        label:
          type: string
          maxLength: 200
        quantity:
          type: string
          maxLength: 15
        incidence_deg:
          type: number
          format: double
          nullable: true
          description: As planned.
        acceptance_mrad:
          type: number
          format: double
          nullable: true
          description: As planned.
        value:
          type: number
          format: double
        standard_uncertainty:
          type: number
          format: double
          nullable: true
        origin:
          $ref: '#/components/schemas/OriginEnum'
        model_uncertainty:
          type: number
          format: double
          nullable: true
          description: The model's part of the total.
        partial:
          type: boolean
        poor_fit:
          type: boolean
          description: Modelled by a fit that is poor.
        extrapolated:
          type: boolean
          description: Modelled beyond the angles given.
        warnings:
          type: array
          items:
            type: string
        spectrum_ids:
          type: array
          items:
            type: string
            format: uuid
          description: Or the ids of the reported values.
        wavelength_nm:
          type: number
          format: double
          nullable: true
          description: Null if the value is weighted.
        band:
          nullable: true
          description: |-
            Null unless the value is weighted over an ultraviolet band.

            * `uv` - UV
            * `uva` - UVA
            * `uvb` - UVB
          oneOf:
          - $ref: '#/components/schemas/BandEnum'
          - $ref: '#/components/schemas/NullEnum'
      required:
      - band
      - label
      - origin
      - quantity
      - spectrum_ids
      - value
      - warnings
      - wavelength_nm
    Exclusion:
      type: object
      properties:
        reason:
          type: string
        author:
          type: string
        at:
          type: string
          format: date-time
      required:
      - at
      - author
      - reason
    Field:
      type: object
      properties:
        parameters:
          type: object
          additionalProperties: {}
        description:
          type: string
        method_version:
          type: integer
          description: Of the computation of a field's angles.
      required:
      - description
      - method_version
      - parameters
    FieldFile:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        kind:
          $ref: '#/components/schemas/FieldFileKindEnum'
        shared_by_link:
          type: boolean
          description: Anyone who has its id, as in a result's link, may use it.
        warnings:
          type: array
          items:
            type: string
          readOnly: true
        name:
          type: string
          readOnly: true
        summary:
          type: string
          readOnly: true
          description: What was read from it.
        sha256:
          type: string
          readOnly: true
        size_bytes:
          type: integer
          readOnly: true
        expires_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          description: For an upload without an account.
      required:
      - expires_at
      - id
      - kind
      - name
      - sha256
      - size_bytes
      - summary
      - warnings
    FieldFileKindEnum:
      enum:
      - layout
      - weather
      type: string
      description: |-
        * `layout` - Heliostat layout
        * `weather` - Weather file
    FieldFileRequest:
      type: object
      properties:
        kind:
          $ref: '#/components/schemas/FieldFileKindEnum'
        file:
          type: string
          format: binary
          writeOnly: true
        shared_by_link:
          type: boolean
          description: Anyone who has its id, as in a result's link, may use it.
      required:
      - file
      - kind
    FieldMonth:
      type: object
      properties:
        month:
          type: integer
        share:
          type: number
          format: double
        reflectance:
          type: number
          format: double
          nullable: true
        mean_incidence_deg:
          type: number
          format: double
          nullable: true
        effective_reflectance:
          type: number
          format: double
          nullable: true
        effective_share:
          type: number
          format: double
          description: The month's weight in the year's effective reflectance.
      required:
      - effective_reflectance
      - effective_share
      - mean_incidence_deg
      - month
      - reflectance
      - share
    FieldMonths:
      type: object
      properties:
        effective_reflectance:
          type: number
          format: double
          description: The year's value for a plant model, with any cleanliness in
            it.
        effective_uncertainty:
          type: number
          format: double
          nullable: true
          description: Its standard uncertainty.
        effective_upper_limit:
          type: number
          format: double
          nullable: true
          description: The interval's upper end at k = 2.
        effective_open_downward:
          type: boolean
          description: The true value may lie far below the interval. Do not rank
            on it.
        field_cleanliness:
          type: number
          format: double
          nullable: true
          description: The year's factor. Null if clean.
        slope_error_mrad:
          type: number
          format: double
          description: As given or assumed.
        assumed:
          type: object
          additionalProperties: {}
          description: The typical values taken for what was not given.
        assumptions:
          type: array
          items:
            type: string
          description: In sentences.
        warnings:
          type: array
          items:
            type: string
          description: Those of unknown effect first, then by effect.
        warning_effects:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: About how far each warning's cause may move the effective reflectance.
        field:
          $ref: '#/components/schemas/Field'
        provenance:
          $ref: '#/components/schemas/Provenance'
        months:
          type: array
          items:
            $ref: '#/components/schemas/FieldMonth'
      required:
      - assumed
      - assumptions
      - effective_open_downward
      - effective_reflectance
      - effective_uncertainty
      - effective_upper_limit
      - field
      - field_cleanliness
      - months
      - provenance
      - slope_error_mrad
      - warning_effects
      - warnings
    FieldPending:
      type: object
      properties:
        status:
          type: string
        url:
          type: string
          format: uri
          description: Ask here again, after Retry-After seconds.
      required:
      - status
      - url
    FieldReflectance:
      type: object
      properties:
        effective_reflectance:
          type: number
          format: double
          description: The year's value for a plant model, with any cleanliness in
            it.
        effective_uncertainty:
          type: number
          format: double
          nullable: true
          description: Its standard uncertainty.
        effective_upper_limit:
          type: number
          format: double
          nullable: true
          description: The interval's upper end at k = 2.
        effective_open_downward:
          type: boolean
          description: The true value may lie far below the interval. Do not rank
            on it.
        field_cleanliness:
          type: number
          format: double
          nullable: true
          description: The year's factor. Null if clean.
        slope_error_mrad:
          type: number
          format: double
          description: As given or assumed.
        assumed:
          type: object
          additionalProperties: {}
          description: The typical values taken for what was not given.
        assumptions:
          type: array
          items:
            type: string
          description: In sentences.
        warnings:
          type: array
          items:
            type: string
          description: Those of unknown effect first, then by effect.
        warning_effects:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: About how far each warning's cause may move the effective reflectance.
        field:
          $ref: '#/components/schemas/Field'
        provenance:
          $ref: '#/components/schemas/Provenance'
        effective_measurement_uncertainty:
          type: number
          format: double
          nullable: true
        effective_extrapolation_uncertainty:
          type: number
          format: double
        reflectance:
          type: number
          format: double
          description: The clean mirror's angle-weighted mean.
        open_downward:
          type: boolean
          description: Of the interval of `reflectance`.
        standard_uncertainty:
          type: number
          format: double
          nullable: true
          description: Of measurement and extrapolation.
        measurement_uncertainty:
          type: number
          format: double
          nullable: true
        extrapolation_uncertainty:
          type: number
          format: double
        near_normal:
          $ref: '#/components/schemas/NearNormal'
        difference_from_near_normal:
          type: number
          format: double
        difference_uncertainty:
          type: number
          format: double
          nullable: true
          description: A lower bound.
        mean_incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: array
          items:
            type: number
            format: double
          description: The least and the most.
        share_above_measured:
          type: number
          format: double
        share_below_measured:
          type: number
          format: double
        share_outside_acceptance:
          type: number
          format: double
        outside_measured:
          type: string
        weighting:
          type: string
        weather:
          type: string
        note:
          type: string
      required:
      - acceptance_mrad
      - assumed
      - assumptions
      - difference_from_near_normal
      - difference_uncertainty
      - effective_extrapolation_uncertainty
      - effective_measurement_uncertainty
      - effective_open_downward
      - effective_reflectance
      - effective_uncertainty
      - effective_upper_limit
      - extrapolation_uncertainty
      - field
      - field_cleanliness
      - mean_incidence_deg
      - measurement_uncertainty
      - near_normal
      - note
      - open_downward
      - outside_measured
      - provenance
      - reflectance
      - share_above_measured
      - share_below_measured
      - share_outside_acceptance
      - slope_error_mrad
      - standard_uncertainty
      - warning_effects
      - warnings
      - weather
      - weighting
    Finding:
      type: object
      properties:
        code:
          type: string
        kind:
          $ref: '#/components/schemas/FindingKindEnum'
        text:
          type: string
        size:
          type: number
          format: double
          description: A signed fraction; nm for a shift; a factor for too small an
            uncertainty.
        p_value:
          type: number
          format: double
          description: Allows for every test of this kind.
        sample:
          type: string
        key:
          type: string
          description: Of the cell that shows it best.
      required:
      - code
      - key
      - kind
      - p_value
      - sample
      - size
      - text
    FindingKindEnum:
      enum:
      - systematic_offset
      - sample_specific
      - angular_trend
      - spectral_band
      - wavelength_shift
      - detector_step
      - uncertainty_too_small
      type: string
      description: |-
        * `systematic_offset` - Offset across samples
        * `sample_specific` - Off on one sample
        * `angular_trend` - Trend with incidence angle
        * `spectral_band` - Off in one spectral band
        * `wavelength_shift` - Wavelength shift
        * `detector_step` - Step in the spectrum
        * `uncertainty_too_small` - Stated uncertainty too small
    Fit:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        warnings:
          type: array
          items:
            type: string
        model:
          oneOf:
          - $ref: '#/components/schemas/ModelEnum'
          - $ref: '#/components/schemas/BlankEnum'
        joint:
          type: boolean
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
          nullable: true
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        verdict:
          $ref: '#/components/schemas/VerdictEnum'
        sigma_nm:
          type: number
          format: double
          nullable: true
        sigma_uncertainty_nm:
          type: number
          format: double
          nullable: true
        sigma_upper_limit_nm:
          type: number
          format: double
          nullable: true
        exponent:
          type: number
          format: double
          nullable: true
        exponent_uncertainty:
          type: number
          format: double
          nullable: true
        epsilon:
          type: number
          format: double
          nullable: true
        epsilon_uncertainty:
          type: number
          format: double
          nullable: true
        rms:
          type: number
          format: double
          nullable: true
      required:
      - id
      - joint
      - model
      - quantity
      - verdict
      - warnings
    FitCurve:
      type: object
      properties:
        incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        wavelength_nm:
          type: array
          items:
            type: number
            format: double
        measured:
          type: array
          items:
            type: number
            format: double
        modelled:
          type: array
          items:
            type: number
            format: double
        hemispherical:
          type: array
          items:
            type: number
            format: double
      required:
      - acceptance_mrad
      - hemispherical
      - incidence_deg
      - measured
      - modelled
      - wavelength_nm
    FitDetail:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        warnings:
          type: array
          items:
            type: string
        curves:
          type: array
          items:
            $ref: '#/components/schemas/FitCurve'
        spectrum_ids:
          type: array
          items:
            type: string
            format: uuid
        model:
          oneOf:
          - $ref: '#/components/schemas/ModelEnum'
          - $ref: '#/components/schemas/BlankEnum'
        joint:
          type: boolean
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
          nullable: true
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        verdict:
          $ref: '#/components/schemas/VerdictEnum'
        sigma_nm:
          type: number
          format: double
          nullable: true
        sigma_uncertainty_nm:
          type: number
          format: double
          nullable: true
        sigma_upper_limit_nm:
          type: number
          format: double
          nullable: true
        exponent:
          type: number
          format: double
          nullable: true
        exponent_uncertainty:
          type: number
          format: double
          nullable: true
        epsilon:
          type: number
          format: double
          nullable: true
        epsilon_uncertainty:
          type: number
          format: double
          nullable: true
        rms:
          type: number
          format: double
          nullable: true
      required:
      - curves
      - id
      - joint
      - model
      - quantity
      - spectrum_ids
      - verdict
      - warnings
    FittedPoint:
      type: object
      properties:
        incidence_deg:
          type: number
          format: double
        tau_alpha:
          type: number
          format: double
        used:
          type: boolean
      required:
      - incidence_deg
      - tau_alpha
      - used
    Gap:
      type: object
      properties:
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        wavelength_nm:
          type: number
          format: double
          nullable: true
        band:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/BandEnum'
          - $ref: '#/components/schemas/NullEnum'
        reason:
          type: string
          description: And what would help.
      required:
      - acceptance_mrad
      - band
      - incidence_deg
      - quantity
      - reason
      - wavelength_nm
    Homogeneity:
      type: object
      description: A pilot's test of a sample's specimens under one condition (ISO
        13528, Annex B).
      properties:
        sample:
          type: string
        key:
          type: string
          description: That of the cell.
        label:
          type: string
        specimens:
          type: array
          items:
            type: string
        means:
          type: array
          items:
            type: number
            format: double
        readings:
          type: array
          items:
            type: integer
        s_x:
          type: number
          format: double
          description: Of the specimens' means.
        s_w:
          type: number
          format: double
          nullable: true
          description: Within them.
        s_s:
          type: number
          format: double
          description: Between them.
        f:
          type: number
          format: double
          nullable: true
        p_value:
          type: number
          format: double
          nullable: true
        limit:
          type: number
          format: double
          nullable: true
          description: 0.3 sigma_pt.
        passes:
          type: boolean
          nullable: true
        odd:
          type: array
          items:
            type: string
          description: Those that stand apart.
        verdict:
          type: string
      required:
      - f
      - key
      - label
      - limit
      - means
      - odd
      - p_value
      - passes
      - readings
      - s_s
      - s_w
      - s_x
      - sample
      - specimens
      - verdict
    IfExistingEnum:
      enum:
      - replace
      - replicate
      type: string
      description: |-
        * `replace` - replace
        * `replicate` - replicate
    Invitation:
      type: object
      properties:
        lab:
          type: string
        email:
          type: string
        url:
          type: string
          nullable: true
          description: For you to pass on. Null if the site mails it.
      required:
      - email
      - lab
      - url
    IrradianceEnum:
      enum:
      - direct
      - global
      - extraterrestrial
      type: string
      description: |-
        * `direct` - ASTM G173 direct
        * `global` - ASTM G173 global
        * `extraterrestrial` - ASTM G173 extraterrestrial
    LabEntry:
      type: object
      properties:
        code:
          type: string
          description: What an upload gives as `entry`.
        label:
          type: string
        instrument:
          type: string
          nullable: true
        model:
          type: string
          description: 'Empty: measured values only.'
        counts:
          type: boolean
      required:
      - code
      - counts
      - instrument
      - label
      - model
    LabScore:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
          nullable: true
          description: Null if coded.
        own:
          type: boolean
        value:
          type: number
          format: double
        standard_uncertainty:
          type: number
          format: double
          nullable: true
        model_uncertainty:
          type: number
          format: double
          nullable: true
          description: The model's part of `standard_uncertainty`.
        deviation:
          type: number
          format: double
          nullable: true
        deviation_uncertainty:
          type: number
          format: double
          nullable: true
          description: Standard.
        replicates:
          type: array
          items:
            type: number
            format: double
        modelled:
          type: boolean
        extrapolated:
          type: boolean
        poor_fit:
          type: boolean
        partial:
          type: boolean
        reported:
          type: boolean
          description: The lab gave the value, and no spectrum.
        completed:
          type: boolean
          description: Its spectrum lacked a little, which the other labs' spectra
            made up for.
        completion:
          allOf:
          - $ref: '#/components/schemas/Completion'
          nullable: true
        revised:
          type: boolean
          description: After the lab saw the others' values.
        exclusion:
          allOf:
          - $ref: '#/components/schemas/Exclusion'
          nullable: true
        admission:
          allOf:
          - $ref: '#/components/schemas/Admission'
          nullable: true
        counts:
          type: boolean
          description: Whether it may enter a consensus of the labs.
        in_consensus:
          type: boolean
          description: Whether it is in the assigned value.
        left_out:
          nullable: true
          description: |-
            Why it is not in the assigned value.

            * `excluded` - excluded by a coordinator
            * `partial` - its spectrum covers too little
            * `further_entry` - the lab counts with another entry
            * `outranked` - its model is outranked
            * `reference` - a reference value is assigned
            * `outside_majority` - outside the consistent majority
          oneOf:
          - $ref: '#/components/schemas/LeftOutEnum'
          - $ref: '#/components/schemas/NullEnum'
        en:
          type: number
          format: double
          nullable: true
          description: (value - en_centre) / (2 en_uncertainty).
        en_centre:
          type: number
          format: double
          nullable: true
          description: The other labs' value, or the reference.
        en_uncertainty:
          type: number
          format: double
          nullable: true
          description: Standard, of the difference from `en_centre`.
        z:
          type: number
          format: double
          nullable: true
        z_prime:
          type: number
          format: double
          nullable: true
        zeta:
          type: number
          format: double
          nullable: true
        signal:
          $ref: '#/components/schemas/SignalEnum'
        warnings:
          type: array
          items:
            type: string
      required:
      - admission
      - code
      - completed
      - completion
      - counts
      - deviation
      - deviation_uncertainty
      - en
      - en_centre
      - en_uncertainty
      - exclusion
      - extrapolated
      - in_consensus
      - left_out
      - model_uncertainty
      - modelled
      - name
      - own
      - partial
      - poor_fit
      - replicates
      - reported
      - revised
      - signal
      - standard_uncertainty
      - value
      - warnings
      - z
      - z_prime
      - zeta
    LeftOut:
      type: object
      properties:
        model:
          $ref: '#/components/schemas/ModelEnum'
        errors:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: Pairs of an angle left out, and predicted less measured.
        rms:
          type: number
          format: double
          nullable: true
        missing:
          type: string
          nullable: true
          description: Why it has no rank.
      required:
      - errors
      - missing
      - model
      - rms
    LeftOutEnum:
      enum:
      - excluded
      - partial
      - further_entry
      - outranked
      - reference
      - outside_majority
      type: string
      description: |-
        * `excluded` - excluded by a coordinator
        * `partial` - its spectrum covers too little
        * `further_entry` - the lab counts with another entry
        * `outranked` - its model is outranked
        * `reference` - a reference value is assigned
        * `outside_majority` - outside the consistent majority
    Material:
      type: object
      properties:
        slug:
          type: string
        name:
          type: string
          description: Only the type, unless the supplier consents.
        supplier:
          type: string
          nullable: true
        kind:
          type: string
        sample:
          type: string
        exposure_days:
          type: number
          format: double
          nullable: true
        values:
          type: array
          items:
            $ref: '#/components/schemas/PublishedValue'
        warnings:
          type: array
          items:
            type: string
        provenance:
          $ref: '#/components/schemas/Provenance'
      required:
      - exposure_days
      - kind
      - name
      - provenance
      - sample
      - slug
      - supplier
      - values
      - warnings
    MaterialKindEnum:
      enum:
      - silvered-glass
      - coated-glass
      - silvered-polymer
      - aluminium
      - collector-cover
      - other
      type: string
      description: |-
        * `silvered-glass` - Silvered glass
        * `coated-glass` - Coated silvered glass
        * `silvered-polymer` - Silvered polymer
        * `aluminium` - Aluminium
        * `collector-cover` - Collector cover
        * `other` - Other
    MaterialVersion:
      type: object
      properties:
        version:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        published_at:
          type: string
          format: date-time
        reason:
          type: string
          description: What this version corrects.
      required:
      - published_at
      - version
    MaterialWithVersions:
      type: object
      properties:
        slug:
          type: string
        name:
          type: string
          description: Only the type, unless the supplier consents.
        supplier:
          type: string
          nullable: true
        kind:
          type: string
        sample:
          type: string
        exposure_days:
          type: number
          format: double
          nullable: true
        values:
          type: array
          items:
            $ref: '#/components/schemas/PublishedValue'
        warnings:
          type: array
          items:
            type: string
        provenance:
          $ref: '#/components/schemas/Provenance'
        versions:
          type: array
          items:
            $ref: '#/components/schemas/MaterialVersion'
        surface:
          allOf:
          - $ref: '#/components/schemas/Surface'
          nullable: true
          description: Null if this version has none.
      required:
      - exposure_days
      - kind
      - name
      - provenance
      - sample
      - slug
      - supplier
      - surface
      - values
      - versions
      - warnings
    Mirror:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        name:
          type: string
          maxLength: 100
        certified_on:
          type: string
          format: date
        valid_until:
          type: string
          format: date
          nullable: true
        incidence_deg:
          type: number
          format: double
        polarisation:
          $ref: '#/components/schemas/PolarisationEnum'
        sha256:
          type: string
        lab:
          type: string
        kind:
          oneOf:
          - $ref: '#/components/schemas/MirrorKindEnum'
          - $ref: '#/components/schemas/BlankEnum'
        uncertainty:
          type: number
          format: double
          nullable: true
          description: Expanded, as a fraction.
        coverage_factor:
          type: number
          format: double
          nullable: true
        uncertainty_is_included:
          type: boolean
          description: The uncertainty that the lab states for its scans holds it.
        warnings:
          type: array
          items:
            type: string
          readOnly: true
          description: If its curve contradicts its `kind`.
      required:
      - certified_on
      - id
      - incidence_deg
      - lab
      - name
      - polarisation
      - sha256
      - warnings
    MirrorKindEnum:
      enum:
      - silvered-glass
      - silvered-polymer
      - aluminium
      - other
      type: string
      description: |-
        * `silvered-glass` - Silver behind glass (second surface)
        * `silvered-polymer` - Silver behind a polymer film
        * `aluminium` - Aluminium: bare, coated or behind glass
        * `other` - Other: front-surface silver, gold, dielectric
    ModelCurves:
      type: object
      properties:
        model:
          $ref: '#/components/schemas/ModelEnum'
        incidence_deg:
          type: array
          items:
            type: number
            format: double
        reflectance:
          type: array
          items:
            type: number
            format: double
          description: Solar-weighted, at each of `incidence_deg`.
        acceptance_mrad:
          type: array
          items:
            type: number
            format: double
        sigma_nm:
          type: array
          items:
            type: number
            format: double
          description: At each of `acceptance_mrad`.
        missing:
          type: string
          nullable: true
          description: Why the lists are empty.
      required:
      - acceptance_mrad
      - incidence_deg
      - missing
      - model
      - reflectance
      - sigma_nm
    ModelEnum:
      enum:
      - tis_e
      - tis_f
      - coupled
      type: string
      description: |-
        * `` - Measured values only
        * `tis_e` - TIS_E model
        * `tis_f` - TIS_F model
        * `coupled` - Coupled model
    Modelling:
      type: object
      properties:
        status:
          $ref: '#/components/schemas/StatusEnum'
        error:
          type: string
          description: Why it failed.
        simulated:
          type: boolean
        model:
          type: string
          nullable: true
          description: The entry's, if it names one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/EntryResult'
        missing:
          type: array
          items:
            $ref: '#/components/schemas/Gap'
        fits:
          type: array
          items:
            $ref: '#/components/schemas/Fit'
          description: TIS_E at each setting, then what results rest on.
        overview:
          allOf:
          - $ref: '#/components/schemas/Overview'
          nullable: true
          description: The models side by side. Null while there is nothing to fit.
      required:
      - error
      - fits
      - missing
      - model
      - overview
      - results
      - simulated
      - status
    Modifier:
      type: object
      properties:
        tau_alpha_normal:
          type: number
          format: double
        tau_alpha_normal_uncertainty:
          type: number
          format: double
          nullable: true
          description: Standard.
        tau_alpha_normal_interval:
          type: array
          items:
            type: number
            format: double
          nullable: true
          description: Student's, at 95 %.
        b0:
          type: number
          format: double
        b0_uncertainty:
          type: number
          format: double
          nullable: true
          description: Standard.
        b0_interval:
          type: array
          items:
            type: number
            format: double
          nullable: true
          description: Student's, at 95 %.
        r_squared:
          type: number
          format: double
        rms:
          type: number
          format: double
        points:
          type: array
          items:
            $ref: '#/components/schemas/FittedPoint'
        warnings:
          type: array
          items:
            type: string
        before:
          allOf:
          - $ref: '#/components/schemas/ModifierFit'
          nullable: true
        loss:
          allOf:
          - $ref: '#/components/schemas/OpticalLoss'
          nullable: true
      required:
      - b0
      - b0_interval
      - b0_uncertainty
      - before
      - loss
      - points
      - r_squared
      - rms
      - tau_alpha_normal
      - tau_alpha_normal_interval
      - tau_alpha_normal_uncertainty
      - warnings
    ModifierFit:
      type: object
      properties:
        tau_alpha_normal:
          type: number
          format: double
        tau_alpha_normal_uncertainty:
          type: number
          format: double
          nullable: true
          description: Standard.
        tau_alpha_normal_interval:
          type: array
          items:
            type: number
            format: double
          nullable: true
          description: Student's, at 95 %.
        b0:
          type: number
          format: double
        b0_uncertainty:
          type: number
          format: double
          nullable: true
          description: Standard.
        b0_interval:
          type: array
          items:
            type: number
            format: double
          nullable: true
          description: Student's, at 95 %.
        r_squared:
          type: number
          format: double
        rms:
          type: number
          format: double
        points:
          type: array
          items:
            $ref: '#/components/schemas/FittedPoint'
        warnings:
          type: array
          items:
            type: string
      required:
      - b0
      - b0_interval
      - b0_uncertainty
      - points
      - r_squared
      - rms
      - tau_alpha_normal
      - tau_alpha_normal_interval
      - tau_alpha_normal_uncertainty
      - warnings
    ModifierQueryRequest:
      type: object
      properties:
        points:
          type: array
          items:
            $ref: '#/components/schemas/ReflectancePointRequest'
          description: In JSON. Give these or `file`.
          maxItems: 1000
        file:
          type: string
          format: binary
          description: 'In multipart: a table of `incidence_deg` and `reflectance`.'
        before:
          type: array
          items:
            $ref: '#/components/schemas/ReflectancePointRequest'
          description: The same collector when clean or new, for the loss to dust
            or age.
          maxItems: 1000
        before_file:
          type: string
          format: binary
          description: In place of `before`.
        max_incidence_deg:
          type: number
          format: double
          maximum: 89
          minimum: 1
          default: 70.0
          description: Steeper are left out.
    NearNormal:
      type: object
      properties:
        incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: number
          format: double
        reflectance:
          type: number
          format: double
        standard_uncertainty:
          type: number
          format: double
          nullable: true
      required:
      - acceptance_mrad
      - incidence_deg
      - reflectance
      - standard_uncertainty
    NewCampaignRequest:
      type: object
      description: A plan that `GET` gives can be posted back. Its `state` and `entries`
        are then ignored.
      properties:
        slug:
          type: string
          nullable: true
          description: By default it follows the title.
        title:
          type: string
          minLength: 1
        template:
          nullable: true
          description: |-
            A ready-made plan to start from.

            * `2019` - The 2019 SolarPACES plan: hemispherical at 8°; sun-conic at 10, 30 and 60°, at 15 mrad
            * `towers` - For tower fields: the same angles, each at 7.5, 15, 25 and 45 mrad
            * `guideline` - The Reflectance Guideline's minimum, near normal incidence: solar-weighted hemispherical; at 450, 550 and 660 nm, hemispherical and specular at 7.5, 12.5 and 20 mrad
            * `portable` - For portable reflectometers: specular at 660 nm and 8 to 16°, at 7.5, 12.5 and 23 mrad
            * `covers` - For collector covers: hemispherical at 8, 30, 45, 60 and 70°, in global sunlight
          oneOf:
          - $ref: '#/components/schemas/TemplateEnum'
          - $ref: '#/components/schemas/NullEnum'
        copy_of:
          type: string
          nullable: true
          minLength: 1
          description: The slug of a campaign of yours, whose plan and samples to
            copy.
        deadline:
          type: string
          nullable: true
          description: ISO 8601. Without an offset it is in `time_zone`. A date means
            that day's end.
        time_zone:
          type: string
          nullable: true
          minLength: 1
          description: Such as `Europe/Madrid`. Default UTC.
        open_names:
          type: boolean
          nullable: true
          description: Labs see each other's names from review on.
        is_simulated:
          type: boolean
          nullable: true
          description: Marks all of its results as simulated data, for good.
        instructions:
          type: string
          nullable: true
          description: How to handle the samples.
        method:
          allOf:
          - $ref: '#/components/schemas/NewMethodRequest'
          nullable: true
        samples:
          type: array
          items:
            $ref: '#/components/schemas/NewSampleRequest'
          nullable: true
        conditions:
          type: array
          items:
            $ref: '#/components/schemas/NewConditionRequest'
          nullable: true
        labs:
          type: array
          items:
            $ref: '#/components/schemas/NewLabRequest'
          nullable: true
      required:
      - title
    NewConditionRequest:
      type: object
      description: It is solar-weighted, unless it names a wavelength or an ultraviolet
        band.
      properties:
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: number
          format: double
          nullable: true
          description: The half-angle. Not for hemispherical.
        wavelength_nm:
          type: number
          format: double
          nullable: true
        band:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/BandEnum'
          - $ref: '#/components/schemas/BlankEnum'
          - $ref: '#/components/schemas/NullEnum'
      required:
      - incidence_deg
      - quantity
    NewLabRequest:
      type: object
      description: Without an address a lab has no account, and a coordinator acts
        for it.
      properties:
        name:
          type: string
          minLength: 1
        email:
          type: string
          nullable: true
          description: Somebody from your campaigns is in it at once. Anybody else
            is invited.
        uncertainty:
          type: number
          format: double
          nullable: true
          description: For data that state none. A fraction, by default at k = 1.
        coverage_factor:
          type: number
          format: double
          nullable: true
        model:
          nullable: true
          description: |-
            It fills in conditions that the lab has not measured in full.

            * `tis_e` - TIS_E model
            * `tis_f` - TIS_F model
            * `coupled` - Coupled model
          oneOf:
          - $ref: '#/components/schemas/ModelEnum'
          - $ref: '#/components/schemas/BlankEnum'
          - $ref: '#/components/schemas/NullEnum'
      required:
      - name
    NewMethodRequest:
      type: object
      description: What is left out stays as the template, the copied campaign or
        the defaults have it.
      properties:
        irradiance:
          $ref: '#/components/schemas/IrradianceEnum'
        range_start_nm:
          type: number
          format: double
        range_end_nm:
          type: number
          format: double
        rule:
          $ref: '#/components/schemas/RuleEnum'
        incidence_tolerance_deg:
          type: number
          format: double
        acceptance_tolerance_mrad:
          type: number
          format: double
        consensus:
          $ref: '#/components/schemas/ConsensusEnum'
        sigma_pt:
          type: number
          format: double
          nullable: true
          description: A fraction. Null for no z-scores.
    NewMirrorRequest:
      type: object
      properties:
        value_unit:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/ValueUnitEnum'
          - $ref: '#/components/schemas/NullEnum'
        axis_unit:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/AxisUnitEnum'
          - $ref: '#/components/schemas/NullEnum'
        file:
          type: string
          format: binary
          description: The certified spectrum.
        name:
          type: string
          minLength: 1
          maxLength: 100
        kind:
          nullable: true
          description: |-
            For carrying the certificate to other angles. Without it, that is less certain.

            * `silvered-glass` - Silver behind glass (second surface)
            * `silvered-polymer` - Silver behind a polymer film
            * `aluminium` - Aluminium: bare, coated or behind glass
            * `other` - Other: front-surface silver, gold, dielectric
          oneOf:
          - $ref: '#/components/schemas/MirrorKindEnum'
          - $ref: '#/components/schemas/NullEnum'
        certified_on:
          type: string
          format: date
        valid_until:
          type: string
          format: date
          nullable: true
        incidence_deg:
          type: number
          format: double
          description: At which it is certified.
        polarisation:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/PolarisationEnum'
          - $ref: '#/components/schemas/NullEnum'
        series:
          type: string
          nullable: true
          minLength: 1
          description: Name or number, if there are several.
        uncertainty:
          type: number
          format: double
          nullable: true
          description: 'The certificate''s own: a fraction, with `coverage_factor`.'
        coverage_factor:
          type: number
          format: double
          nullable: true
        uncertainty_is_included:
          type: boolean
          nullable: true
          description: True if the uncertainty that the lab states for its scans holds
            the certificate's already. By default it is added.
        entry:
          type: string
          nullable: true
          minLength: 1
          description: By default the lab's entry that counts.
        lab:
          type: string
          nullable: true
          minLength: 1
          description: 'For a coordinator: the name or code of the lab that it is
            sent for.'
      required:
      - certified_on
      - file
      - incidence_deg
      - name
    NewSampleRequest:
      type: object
      description: Give its material's `name` and `kind`, or else `material_of`.
      properties:
        code:
          type: string
          minLength: 1
          description: What labs call it, such as `glass`.
        name:
          type: string
          minLength: 1
          description: The product's name.
        kind:
          $ref: '#/components/schemas/MaterialKindEnum'
        supplier:
          type: string
          nullable: true
        name_is_public:
          type: boolean
          nullable: true
          description: The supplier consents. Otherwise only the type is shown.
        cover_thickness_mm:
          type: number
          format: double
          nullable: true
        cover_index:
          type: number
          format: double
          nullable: true
          description: The cover's refractive index.
        material_of:
          type: string
          nullable: true
          minLength: 1
          description: The code of an earlier sample, as in a series of exposure times.
        exposure_days:
          type: number
          format: double
          nullable: true
        specimens:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 40
          nullable: true
          description: The labels on its pieces.
          maxItems: 120
      required:
      - code
    NullEnum:
      enum:
      - null
    OpticalLoss:
      type: object
      properties:
        absolute:
          allOf:
          - $ref: '#/components/schemas/Change'
          description: '`tau_alpha_normal` before, less now.'
        relative:
          allOf:
          - $ref: '#/components/schemas/Change'
          description: The same as a fraction of the value before.
        b0_change:
          allOf:
          - $ref: '#/components/schemas/Change'
          description: b0 now, less before.
      required:
      - absolute
      - b0_change
      - relative
    OriginEnum:
      enum:
      - measured
      - modelled
      - reported
      type: string
      description: |-
        * `measured` - Measured
        * `modelled` - Modelled
        * `reported` - Reported
    Overview:
      type: object
      properties:
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        acceptance_mrad:
          type: number
          format: double
        fits:
          type: array
          items:
            $ref: '#/components/schemas/Fit'
          description: Each model's fit to all settings.
        points:
          type: array
          items:
            $ref: '#/components/schemas/SettingPoint'
        curves:
          type: array
          items:
            $ref: '#/components/schemas/ModelCurves'
        ranking:
          type: array
          items:
            $ref: '#/components/schemas/LeftOut'
          description: The best first.
        band:
          allOf:
          - $ref: '#/components/schemas/RivalBand'
          nullable: true
          description: 95 % of the rival causes of loss.
      required:
      - acceptance_mrad
      - band
      - curves
      - fits
      - points
      - quantity
      - ranking
    OwnEntry:
      type: object
      properties:
        code:
          type: string
          description: What an upload gives as `entry`.
        label:
          type: string
        instrument:
          type: string
          nullable: true
        model:
          type: string
          description: 'Empty: measured values only.'
        counts:
          type: boolean
        spectra_from:
          type: string
          nullable: true
          description: Another entry's code.
        repeats:
          type: string
          nullable: true
          description: Another entry's code.
        deadline:
          type: string
          format: date-time
          nullable: true
          description: With any extension.
        closed_because:
          type: string
          nullable: true
          readOnly: true
          description: Null while it takes uploads.
      required:
      - closed_because
      - code
      - counts
      - deadline
      - instrument
      - label
      - model
      - repeats
      - spectra_from
    PaginatedCampaignList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Campaign'
    PaginatedFieldFileList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/FieldFile'
    PaginatedMaterialList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Material'
    PaginatedMirrorList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Mirror'
    PaginatedPublishedVersionList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/PublishedVersion'
    PaginatedReportedValueList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/ReportedValue'
    PaginatedSiteList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Site'
    PaginatedSpectrumList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Spectrum'
    Plan:
      type: object
      properties:
        slug:
          type: string
          readOnly: true
          pattern: ^[-a-zA-Z0-9_]+$
        title:
          type: string
          readOnly: true
        state:
          allOf:
          - $ref: '#/components/schemas/CampaignState'
          readOnly: true
        deadline:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        time_zone:
          type: string
          readOnly: true
        open_names:
          type: boolean
          readOnly: true
          description: Labs see each other's names.
        is_simulated:
          type: boolean
          readOnly: true
        instructions:
          type: string
        method:
          $ref: '#/components/schemas/PlannedMethod'
        samples:
          type: array
          items:
            $ref: '#/components/schemas/PlannedSample'
          readOnly: true
        conditions:
          type: array
          items:
            $ref: '#/components/schemas/PlannedCondition'
        entries:
          type: array
          items:
            $ref: '#/components/schemas/OwnEntry'
          readOnly: true
          description: The caller's own.
        labs:
          type: array
          items:
            $ref: '#/components/schemas/PlannedLab'
          description: For coordinators only.
      required:
      - conditions
      - deadline
      - entries
      - is_simulated
      - method
      - open_names
      - samples
      - slug
      - state
      - time_zone
      - title
    PlannedCondition:
      type: object
      description: It is solar-weighted, unless it names a wavelength or an ultraviolet
        band.
      properties:
        quantity:
          allOf:
          - $ref: '#/components/schemas/QuantityEnum'
          readOnly: true
        incidence_deg:
          type: number
          format: double
          readOnly: true
        acceptance_mrad:
          type: number
          format: double
          readOnly: true
          nullable: true
        wavelength_nm:
          type: number
          format: double
          readOnly: true
          nullable: true
        band:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/BandEnum'
          - $ref: '#/components/schemas/NullEnum'
      required:
      - acceptance_mrad
      - band
      - incidence_deg
      - quantity
      - wavelength_nm
    PlannedLab:
      type: object
      description: A lab as a coordinator sees it. A blind one gets null for another
        lab's own records.
      properties:
        name:
          type: string
          description: What an upload gives as `lab`.
        has_account:
          type: boolean
          description: Somebody has joined it.
        taken_out:
          type: boolean
        code:
          type: string
          nullable: true
        model:
          type: string
          nullable: true
          description: That of its entry that counts.
        uncertainty:
          type: number
          format: double
          nullable: true
          description: Of that entry's instrument.
        coverage_factor:
          type: number
          format: double
          nullable: true
        entries:
          type: array
          items:
            $ref: '#/components/schemas/LabEntry'
          nullable: true
      required:
      - code
      - coverage_factor
      - entries
      - has_account
      - model
      - name
      - taken_out
      - uncertainty
    PlannedMethod:
      type: object
      properties:
        irradiance:
          allOf:
          - $ref: '#/components/schemas/IrradianceEnum'
          readOnly: true
        range_start_nm:
          type: number
          format: double
          readOnly: true
        range_end_nm:
          type: number
          format: double
          readOnly: true
        rule:
          allOf:
          - $ref: '#/components/schemas/RuleEnum'
          readOnly: true
        incidence_tolerance_deg:
          type: number
          format: double
          readOnly: true
        acceptance_tolerance_mrad:
          type: number
          format: double
          readOnly: true
        consensus:
          allOf:
          - $ref: '#/components/schemas/ConsensusEnum'
          readOnly: true
        sigma_pt:
          type: number
          format: double
          readOnly: true
          nullable: true
          description: As a fraction.
      required:
      - acceptance_tolerance_mrad
      - consensus
      - incidence_tolerance_deg
      - irradiance
      - range_end_nm
      - range_start_nm
      - rule
      - sigma_pt
    PlannedSample:
      type: object
      properties:
        code:
          type: string
          readOnly: true
          pattern: ^[-a-zA-Z0-9_]+$
        name:
          type: string
          description: Without consent, only its type.
        kind:
          allOf:
          - $ref: '#/components/schemas/MaterialKindEnum'
          description: |-
            For coordinators only.

            * `silvered-glass` - Silvered glass
            * `coated-glass` - Coated silvered glass
            * `silvered-polymer` - Silvered polymer
            * `aluminium` - Aluminium
            * `collector-cover` - Collector cover
            * `other` - Other
        exposure_days:
          type: number
          format: double
          readOnly: true
          nullable: true
          description: Of ageing or soiling.
      required:
      - code
      - exposure_days
      - name
    PolarisationEnum:
      enum:
      - unpolarised
      - s
      - p
      type: string
      description: |-
        * `unpolarised` - Unpolarised
        * `s` - s
        * `p` - p
    Provenance:
      type: object
      properties:
        campaign:
          type: string
        title:
          type: string
        sample:
          type: string
        version:
          type: integer
          nullable: true
          description: Null for an entry's results.
        published_at:
          type: string
          format: date-time
          nullable: true
        method:
          type: object
          additionalProperties: {}
        simulated:
          type: boolean
      required:
      - campaign
      - method
      - published_at
      - sample
      - simulated
      - title
      - version
    PublicationFile:
      type: object
      properties:
        name:
          type: string
        title:
          type: string
        content_type:
          type: string
        status:
          $ref: '#/components/schemas/StatusEnum'
        size_bytes:
          type: integer
          nullable: true
        sha256:
          type: string
          nullable: true
        url:
          type: string
          description: From the root of the site.
      required:
      - content_type
      - name
      - sha256
      - size_bytes
      - status
      - title
      - url
    PublishRequest:
      type: object
      properties:
        reason:
          type: string
          default: ''
          description: 'For a correction: what it corrects.'
    PublishedValue:
      type: object
      properties:
        label:
          type: string
          maxLength: 200
        quantity:
          type: string
          maxLength: 15
        incidence_deg:
          type: number
          format: double
          nullable: true
          description: As planned.
        acceptance_mrad:
          type: number
          format: double
          nullable: true
          description: As planned.
        assigned_value:
          type: number
          format: double
          nullable: true
        standard_uncertainty:
          type: number
          format: double
          nullable: true
        counting_labs:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        outcome:
          type: string
          maxLength: 30
        indicative:
          type: boolean
        labs_in_consensus:
          type: integer
          description: Those that the value rests on.
        modelled:
          type: boolean
          description: One of their results is, at least.
        extrapolated:
          type: boolean
        poor_fit:
          type: boolean
        wavelength_nm:
          type: number
          format: double
          nullable: true
          description: Null if the value is weighted.
        band:
          oneOf:
          - $ref: '#/components/schemas/BandEnum'
          - $ref: '#/components/schemas/BlankEnum'
      required:
      - counting_labs
      - extrapolated
      - indicative
      - label
      - labs_in_consensus
      - modelled
      - outcome
      - poor_fit
      - quantity
      - wavelength_nm
    PublishedVersion:
      type: object
      properties:
        version:
          type: integer
        published_at:
          type: string
          format: date-time
        reason:
          type: string
          description: What this version corrects.
        simulated:
          type: boolean
        citation:
          type: string
        files:
          type: array
          items:
            $ref: '#/components/schemas/PublicationFile'
      required:
      - citation
      - files
      - published_at
      - reason
      - simulated
      - version
    QuantityEnum:
      enum:
      - hemispherical
      - sun_conic
      - specular
      type: string
      description: |-
        * `hemispherical` - Hemispherical
        * `sun_conic` - Sun-conic
        * `specular` - Specular
    ReflectancePointRequest:
      type: object
      properties:
        incidence_deg:
          type: number
          format: double
        reflectance:
          type: number
          format: double
          description: A fraction.
      required:
      - incidence_deg
      - reflectance
    ReportedValue:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        lab:
          type: string
        entry:
          type: string
        sample:
          type: string
        specimen:
          type: string
          nullable: true
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        wavelength_nm:
          type: number
          format: double
          nullable: true
        band:
          type: string
          nullable: true
          readOnly: true
          description: uv, uva or uvb.
        replicate:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        value:
          type: number
          format: double
        uncertainty:
          type: number
          format: double
          nullable: true
          description: Expanded, as a fraction.
        coverage_factor:
          type: number
          format: double
          nullable: true
        is_current:
          type: boolean
          description: It is neither replaced nor withdrawn.
        in_plan:
          type: boolean
          readOnly: true
          description: Otherwise it is not compared.
        after_unblinding:
          type: boolean
        file_name:
          type: string
          nullable: true
          readOnly: true
          description: Null if it was typed. A lab is not shown a coordinator's file.
        created_at:
          type: string
          format: date-time
          readOnly: true
        replaced_at:
          type: string
          format: date-time
          nullable: true
        withdrawn_at:
          type: string
          format: date-time
          nullable: true
        withdrawal_reason:
          type: string
      required:
      - band
      - created_at
      - entry
      - file_name
      - id
      - in_plan
      - incidence_deg
      - is_current
      - lab
      - quantity
      - replicate
      - sample
      - specimen
      - value
    ResultSpectra:
      type: object
      properties:
        status:
          $ref: '#/components/schemas/StatusEnum'
        simulated:
          type: boolean
        results:
          type: array
          items:
            $ref: '#/components/schemas/ResultSpectrum'
      required:
      - results
      - simulated
      - status
    ResultSpectrum:
      type: object
      properties:
        label:
          type: string
          maxLength: 200
        quantity:
          type: string
          maxLength: 15
        incidence_deg:
          type: number
          format: double
          nullable: true
          description: As planned.
        acceptance_mrad:
          type: number
          format: double
          nullable: true
          description: As planned.
        value:
          type: number
          format: double
        standard_uncertainty:
          type: number
          format: double
          nullable: true
        origin:
          $ref: '#/components/schemas/OriginEnum'
        model_uncertainty:
          type: number
          format: double
          nullable: true
          description: The model's part of the total.
        partial:
          type: boolean
        poor_fit:
          type: boolean
          description: Modelled by a fit that is poor.
        extrapolated:
          type: boolean
          description: Modelled beyond the angles given.
        warnings:
          type: array
          items:
            type: string
        spectrum_ids:
          type: array
          items:
            type: string
            format: uuid
          description: Or the ids of the reported values.
        wavelength_nm:
          type: array
          items:
            type: number
            format: double
        band:
          nullable: true
          description: |-
            Null unless the value is weighted over an ultraviolet band.

            * `uv` - UV
            * `uva` - UVA
            * `uvb` - UVB
          oneOf:
          - $ref: '#/components/schemas/BandEnum'
          - $ref: '#/components/schemas/NullEnum'
        reflectance:
          type: array
          items:
            type: number
            format: double
      required:
      - band
      - label
      - origin
      - quantity
      - reflectance
      - spectrum_ids
      - value
      - warnings
      - wavelength_nm
    ResultsOutcome:
      type: object
      properties:
        stored:
          type: integer
          description: The number of new values.
        unchanged:
          type: integer
          description: The number that were stored already.
        replaced:
          type: integer
          description: The number of earlier values that gave way.
        results:
          type: array
          items:
            $ref: '#/components/schemas/ReportedValue'
          description: The table's values, as stored.
        notes:
          type: array
          items:
            type: string
          description: How it was read, and what filled its gaps.
        warnings:
          type: array
          items:
            type: string
      required:
      - notes
      - replaced
      - results
      - stored
      - unchanged
      - warnings
    ResultsTableBandEnum:
      enum:
      - solar
      - uv
      - uva
      - uvb
      type: string
      description: |-
        * `solar` - Solar-weighted
        * `uv` - UV
        * `uva` - UVA
        * `uvb` - UVB
    ResultsTableRequest:
      type: object
      properties:
        value_unit:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/ValueUnitEnum'
          - $ref: '#/components/schemas/NullEnum'
        file:
          type: string
          format: binary
          description: A table with `sample`, `quantity`, `incidence_deg` and `value`,
            and optionally `acceptance_mrad`, `wavelength_nm`, `band`, `uncertainty`,
            `coverage_factor`, `specimen` and `lab`. Or a row for each sample, with
            a column for each spot or lab.
        lab:
          type: string
          nullable: true
          minLength: 1
          description: A coordinator names the lab, or its code.
        entry:
          type: string
          nullable: true
          minLength: 1
          description: By default the lab's entry that counts.
        columns_are:
          nullable: true
          description: |-
            If the headings of the values leave that in doubt.

            * `spots` - Spots
            * `samples` - Samples
            * `labs` - Labs
          oneOf:
          - $ref: '#/components/schemas/ColumnsAreEnum'
          - $ref: '#/components/schemas/NullEnum'
        quantity:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/QuantityEnum'
          - $ref: '#/components/schemas/NullEnum'
        incidence_deg:
          type: number
          format: double
          nullable: true
          description: The true angle from the normal.
        acceptance_mrad:
          type: number
          format: double
          nullable: true
          description: Half-angle. Not for hemispherical.
        wavelength_nm:
          type: number
          format: double
          nullable: true
          description: For values at one wavelength.
        band:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/ResultsTableBandEnum'
          - $ref: '#/components/schemas/NullEnum'
        uncertainty:
          type: number
          format: double
          nullable: true
          description: A fraction, with `coverage_factor`. By default the instrument's.
        coverage_factor:
          type: number
          format: double
          nullable: true
          description: Of `uncertainty`, if that is sent, or else of the table's.
            By default 1.
      required:
      - file
    RivalBand:
      type: object
      properties:
        incidence_deg:
          type: array
          items:
            type: number
            format: double
        low:
          type: array
          items:
            type: number
            format: double
          description: Solar-weighted, at each of `incidence_deg`.
        high:
          type: array
          items:
            type: number
            format: double
        widest_deg:
          type: number
          format: double
          description: Where it is widest, up to 60 degrees.
        half_width:
          type: number
          format: double
          description: At `widest_deg`.
        advice:
          allOf:
          - $ref: '#/components/schemas/Advice'
          nullable: true
          description: The measurement that narrows it most.
      required:
      - advice
      - half_width
      - high
      - incidence_deg
      - low
      - widest_deg
    RowState:
      enum:
      - ready
      - stored
      - known
      - open
      - exists
      - refused
      - skipped
      - baseline
      type: string
      description: |-
        * `ready` - Ready
        * `stored` - Stored
        * `known` - Uploaded before
        * `open` - Needs an answer
        * `exists` - Exists already
        * `refused` - Cannot be used
        * `skipped` - Skipped
        * `baseline` - Baseline
    RuleEnum:
      enum:
      - native
      - 5nm
      type: string
      description: |-
        * `native` - Trapezoid rule on the table's own wavelengths
        * `5nm` - Plain sums at every 5 nm
    SamInputs:
      type: object
      properties:
        effective_reflectance:
          type: number
          format: double
          description: The year's value for a plant model, with any cleanliness in
            it.
        effective_uncertainty:
          type: number
          format: double
          nullable: true
          description: Its standard uncertainty.
        effective_upper_limit:
          type: number
          format: double
          nullable: true
          description: The interval's upper end at k = 2.
        effective_open_downward:
          type: boolean
          description: The true value may lie far below the interval. Do not rank
            on it.
        field_cleanliness:
          type: number
          format: double
          nullable: true
          description: The year's factor. Null if clean.
        slope_error_mrad:
          type: number
          format: double
          description: With the tracking and shape errors in it.
        assumed:
          type: object
          additionalProperties: {}
          description: The typical values taken for what was not given.
        assumptions:
          type: array
          items:
            type: string
          description: In sentences.
        warnings:
          type: array
          items:
            type: string
          description: Those of unknown effect first, then by effect.
        warning_effects:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: About how far each warning's cause may move the effective reflectance.
        field:
          $ref: '#/components/schemas/Field'
        provenance:
          $ref: '#/components/schemas/Provenance'
        module:
          type: string
          description: Of PySAM.
        inputs:
          type: object
          additionalProperties: {}
          description: For the module's `assign`.
        note:
          type: string
      required:
      - assumed
      - assumptions
      - effective_open_downward
      - effective_reflectance
      - effective_uncertainty
      - effective_upper_limit
      - field
      - field_cleanliness
      - inputs
      - module
      - note
      - provenance
      - slope_error_mrad
      - warning_effects
      - warnings
    SettingPoint:
      type: object
      properties:
        incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: number
          format: double
        sigma_nm:
          type: number
          format: double
          nullable: true
          description: By TIS_E.
        sigma_uncertainty_nm:
          type: number
          format: double
          nullable: true
        reflectance:
          type: number
          format: double
          nullable: true
          description: Solar-weighted.
        measured:
          type: boolean
          description: False where TIS_E completed the spectrum.
      required:
      - acceptance_mrad
      - incidence_deg
      - measured
      - reflectance
      - sigma_nm
      - sigma_uncertainty_nm
    SignalEnum:
      enum:
      - none
      - warning
      - action
      type: string
      description: |-
        * `none` - none
        * `warning` - warning
        * `action` - action
    Site:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        name:
          type: string
          maxLength: 100
        latitude:
          type: number
          format: double
          maximum: 90
          minimum: -90
          description: South is negative.
        longitude:
          type: number
          format: double
          maximum: 180
          minimum: -180
          description: West is negative.
        altitude:
          type: number
          format: double
          maximum: 9000
          minimum: -500
          default: 0.0
          description: In metres.
      required:
      - id
      - latitude
      - longitude
      - name
    SiteRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        latitude:
          type: number
          format: double
          maximum: 90
          minimum: -90
          description: South is negative.
        longitude:
          type: number
          format: double
          maximum: 180
          minimum: -180
          description: West is negative.
        altitude:
          type: number
          format: double
          maximum: 9000
          minimum: -500
          default: 0.0
          description: In metres.
      required:
      - latitude
      - longitude
      - name
    Spectrum:
      type: object
      properties:
        id:
          type: string
          format: uuid
        status:
          $ref: '#/components/schemas/StatusEnum'
        error:
          type: string
          description: Why it failed.
        entry:
          type: string
        sample:
          type: string
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        polarisation:
          $ref: '#/components/schemas/PolarisationEnum'
        replicate:
          type: integer
        condition:
          type: string
          nullable: true
          description: Null if it is off the plan.
        conditions:
          type: array
          items:
            type: string
          description: All that it counts for; the first is `condition`.
        solar_weighted:
          type: number
          format: double
          nullable: true
          description: By the campaign's rule.
        solar_weighted_by_rule:
          type: object
          additionalProperties:
            type: number
            format: double
          nullable: true
        own_solar_weighted:
          type: number
          format: double
          nullable: true
          description: The lab's own figure.
        steps:
          type: array
          items:
            type: string
          description: What made it absolute.
        standard_uncertainty:
          type: number
          format: double
          nullable: true
        coverage:
          type: number
          format: double
          nullable: true
          description: The share of the solar weight covered.
        partial:
          type: boolean
          nullable: true
        warnings:
          type: array
          items:
            type: string
        doubts:
          type: array
          items:
            $ref: '#/components/schemas/Doubt'
          description: The `warnings` that may mean a mistake, by cause.
        fits:
          type: array
          items:
            $ref: '#/components/schemas/Fit'
        file_name:
          type: string
        sha256:
          type: string
        series:
          type: string
        uploaded_at:
          type: string
          format: date-time
        current:
          type: boolean
          description: False once it is replaced or withdrawn.
        replaces:
          type: string
          format: uuid
          nullable: true
      required:
      - acceptance_mrad
      - condition
      - conditions
      - coverage
      - current
      - doubts
      - entry
      - error
      - file_name
      - fits
      - id
      - incidence_deg
      - own_solar_weighted
      - partial
      - polarisation
      - quantity
      - replaces
      - replicate
      - sample
      - series
      - sha256
      - solar_weighted
      - solar_weighted_by_rule
      - standard_uncertainty
      - status
      - steps
      - uploaded_at
      - warnings
    Specularity:
      type: object
      description: The first condition of the SolarPACES Guideline's test for a highly
        specular mirror (A.4).
      properties:
        sample:
          type: string
        summary:
          type: string
      required:
      - sample
      - summary
    StatusEnum:
      enum:
      - pending
      - done
      - failed
      type: string
      description: |-
        * `pending` - pending
        * `done` - done
        * `failed` - failed
    Surface:
      type: object
      properties:
        incidence_deg:
          type: array
          items:
            type: number
            format: double
          description: One for each row.
        acceptance_mrad:
          type: array
          items:
            type: number
            format: double
          description: 'One for each column: a fixed grid, and the plan''s angles.'
        reflectance:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: Solar-weighted and sun-conic.
        standard_uncertainty:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          nullable: true
          description: Of the level and the change together.
        level_uncertainty:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          nullable: true
          description: That of the assigned values.
        ratio:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: The change with acceptance angle, as a share of hemispherical
            reflectance.
        change_uncertainty:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: What the change from the assigned values' angles adds.
        measured_mrad:
          type: array
          items:
            type: number
            format: double
          description: The ends of the measured acceptance angles, rounded inward.
      required:
      - acceptance_mrad
      - change_uncertainty
      - incidence_deg
      - level_uncertainty
      - measured_mrad
      - ratio
      - reflectance
      - standard_uncertainty
    TemplateEnum:
      enum:
      - '2019'
      - towers
      - guideline
      - portable
      - covers
      type: string
      description: |-
        * `2019` - The 2019 SolarPACES plan: hemispherical at 8°; sun-conic at 10, 30 and 60°, at 15 mrad
        * `towers` - For tower fields: the same angles, each at 7.5, 15, 25 and 45 mrad
        * `guideline` - The Reflectance Guideline's minimum, near normal incidence: solar-weighted hemispherical; at 450, 550 and 660 nm, hemispherical and specular at 7.5, 12.5 and 20 mrad
        * `portable` - For portable reflectometers: specular at 660 nm and 8 to 16°, at 7.5, 12.5 and 23 mrad
        * `covers` - For collector covers: hemispherical at 8, 30, 45, 60 and 70°, in global sunlight
    UnreadFile:
      type: object
      properties:
        file:
          type: string
        error:
          type: string
      required:
      - error
      - file
    UploadRequest:
      type: object
      properties:
        value_unit:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/ValueUnitEnum'
          - $ref: '#/components/schemas/NullEnum'
        axis_unit:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/AxisUnitEnum'
          - $ref: '#/components/schemas/NullEnum'
        sample:
          type: string
          minLength: 1
          description: The sample's code.
          maxLength: 100
        quantity:
          $ref: '#/components/schemas/QuantityEnum'
        incidence_deg:
          type: number
          format: double
          description: The true angle from the normal.
        acceptance_mrad:
          type: number
          format: double
          nullable: true
          description: Half-angle. Not for hemispherical.
        polarisation:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/PolarisationEnum'
          - $ref: '#/components/schemas/NullEnum'
        replicate:
          type: integer
          maximum: 999
          minimum: 1
          nullable: true
        specimen:
          type: string
          nullable: true
          minLength: 1
          maxLength: 100
        uncertainty:
          type: number
          format: double
          nullable: true
          description: A fraction, with `coverage_factor`. By default the instrument's.
        coverage_factor:
          type: number
          format: double
          nullable: true
        beam_divergence_mrad:
          type: number
          format: double
          nullable: true
        own_solar_weighted:
          type: number
          format: double
          nullable: true
          description: The lab's own figure, to be shown beside the service's.
        reference:
          type: string
          nullable: true
          minLength: 1
          description: 'For a relative scan: the name or id of the lab''s reference
            mirror.'
        file:
          type: string
          format: binary
        series:
          type: string
          nullable: true
          minLength: 1
          description: Name or number, if there are several.
        entry:
          type: string
          nullable: true
          minLength: 1
          description: By default the lab's entry that counts.
        replaces:
          type: string
          format: uuid
          nullable: true
          description: The spectrum that this one corrects.
        zero:
          type: string
          format: binary
          description: The 0 % baseline scan.
        full:
          type: string
          format: binary
          description: The 100 % baseline scan.
        zero_series:
          type: string
          nullable: true
          minLength: 1
          description: In `zero`, or else in `file`.
        full_series:
          type: string
          nullable: true
          minLength: 1
          description: In `full`, or else in `file`.
        lab:
          type: string
          nullable: true
          minLength: 1
          description: 'For a coordinator: the name or code of the lab that it is
            sent for.'
      required:
      - file
      - incidence_deg
      - quantity
      - sample
    ValueUnitEnum:
      enum:
      - percent
      - fraction
      type: string
      description: |-
        * `percent` - Percent
        * `fraction` - Fractions
    ValueWithdrawalRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 500
      required:
      - reason
    Verdict:
      type: object
      properties:
        file:
          type: string
        series:
          type: string
        state:
          $ref: '#/components/schemas/RowState'
        id:
          type: string
          format: uuid
          nullable: true
          description: The spectrum's.
        sample:
          type: string
        specimen:
          type: string
        quantity:
          type: string
        incidence_deg:
          type: number
          format: double
          nullable: true
        acceptance_mrad:
          type: number
          format: double
          nullable: true
        polarisation:
          type: string
        replicate:
          type: integer
          nullable: true
        solar_weighted:
          type: number
          format: double
          nullable: true
        guessed:
          type: object
          additionalProperties:
            type: string
          description: 'By field: where its value was found.'
        notes:
          type: object
          additionalProperties:
            type: string
          description: 'By field: what holds the row back, or what storing it does.'
        warnings:
          type: array
          items:
            type: string
        consequences:
          type: array
          items:
            $ref: '#/components/schemas/Consequence'
          description: Why it will not count, or only in part. Each text is among
            the warnings too.
      required:
      - acceptance_mrad
      - consequences
      - file
      - guessed
      - id
      - incidence_deg
      - notes
      - polarisation
      - quantity
      - replicate
      - sample
      - series
      - solar_weighted
      - specimen
      - state
      - warnings
    VerdictEnum:
      enum:
      - good
      - poor
      - undetermined
      type: string
      description: |-
        * `good` - Good fit
        * `poor` - Poor fit
        * `undetermined` - Not determined
    WithdrawalRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 500
      required:
      - reason
    Refusal:
      type: object
      properties:
        detail:
          type: string
      required:
      - detail
    InvalidInput:
      type: object
      description: The causes, under each field's name, or under `non_field_errors`
        or `detail`.
      minProperties: 1
  securitySchemes:
    cookieAuth:
      type: apiKey
      in: cookie
      name: sessionid
    tokenAuth:
      type: apiKey
      in: header
      name: Authorization
      description: Token-based authentication with required prefix "Token"
  responses:
    Invalid:
      description: The input cannot be used.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/InvalidInput'
    NoToken:
      description: The token is missing, unknown, revoked or expired.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    Forbidden:
      description: The token is read-only, or only a lab that takes part can do this.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    NotFound:
      description: It does not exist, or you may not see it.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    NotAcceptable:
      description: The route has no answer of a type that `Accept` names.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    TooMany:
      description: A limit is reached, or the site is busy. See `Retry-After`.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    Unavailable:
      description: The storage is away. Send the same again after `Retry-After`.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    NoLength:
      description: The request has no `Content-Length`.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    TooLarge:
      description: The request is too large.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    WrongType:
      description: The route takes no body of this type or character set.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
