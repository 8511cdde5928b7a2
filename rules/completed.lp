% What is read back from the completed graph.

#show.
#show component/1.
#show bearer/2.
#show consumes/2.
#show produces/2.
#show demand/3.
#show capacity/2.
#show unsupplied/2.
#show erroneous/1.
#show top/1.
#show supplies/3.
#show line(Channel, Resource, Input, Output) :
    channel_input(Channel, Resource, Input), channel_output(Channel, Resource, Output).
